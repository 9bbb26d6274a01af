package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.console.internal.RunFacts;
import dev.codemode.console.internal.Tree;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.RunFilter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Gathers what the pages about runs show. */
record RunViews(Codemode codemode) {
    private static final List<String> FILTERS = List.of("query", "state", "tool", "snippet", "user", "since", "until");
    private static final int ROWS = 50;
    private static final int CARDS = 20;
    private static final int HITS = 12;

    View list(Input input) {
        Paged page = Paged.of(codemode.runs().find(input.runFilter(), ROWS + 1), ROWS, "run", "/runs", input, FILTERS);
        return new View(
                "runs",
                Map.of(
                        "runs", page.rows(),
                        "older", page.older(),
                        "newest", page.newest(),
                        "filter", input.values(),
                        "isFiltered",
                                FILTERS.stream()
                                        .anyMatch(name -> input.given(name).isPresent())));
    }

    View run(String id, Input input) {
        RunFacts run = new RunFacts(codemode.runs().outline(id, 0));
        return new View(
                "run",
                "runs",
                Map.of(
                        "shown",
                        run,
                        "latest",
                        latestOf(run),
                        "firstCall",
                        input.integer("calls").orElse(0)));
    }

    Tree value(String id, Input input) {
        int number = input.integer("call").orElse(0);
        JsonNode run = codemode.runs().outline(id, number);
        JsonNode holder = number == 0
                ? run
                : run.path("calls")
                        .valueStream()
                        .filter(call -> call.path("number").intValue() == number)
                        .findFirst()
                        .orElseThrow(HttpProblem::noSuchPath);
        Tree tree = Tree.of(id, number, holder, input.text("at").orElse("/result"));
        if (tree.value().isMissingNode()) {
            throw new HttpProblem(404, "The journal has no such value, or keeps it no longer");
        }
        return tree.range(input.integer("from").orElse(0), input.integer("to").orElse(Integer.MAX_VALUE));
    }

    View approvals(Input input, List<JsonNode> snippets) {
        RunFilter waiting = RunFilter.ALL.withState("waiting").withBefore(input.textOrEmpty("before"));
        Paged page = Paged.of(codemode.runs().find(waiting, CARDS + 1), CARDS, "run", "/approvals", input, List.of());
        return new View(
                "approvals",
                Map.of(
                        "runs",
                        page.rows().stream()
                                .map(run -> new RunFacts(codemode.runs().outline(Json.text(run.path("run")), 0)))
                                .toList(),
                        "count",
                        codemode.runs().countWaiting(),
                        "older",
                        page.older(),
                        "newest",
                        page.newest(),
                        "snippets",
                        snippets));
    }

    /** The form has what was entered if that had problems, and else the script of the run that it shows. */
    View trial(Input input, Map<String, String> problems) throws InterruptedException {
        Optional<RunFacts> run = latestOf(input);
        ObjectNode form = problems.isEmpty() ? Json.object() : input.values();
        run.filter(_ -> problems.isEmpty())
                .map(RunFacts::run)
                .ifPresent(earlier -> form.put("code", Json.text(earlier.path("code")))
                        .put("intent", Json.text(earlier.path("intent")))
                        .put("arg", earlier.has("arg") ? Json.write(earlier.path("arg")) : ""));
        String query = input.textOrEmpty("q");
        return new View(
                "try",
                Map.of(
                        "form",
                        form,
                        "problems",
                        problems,
                        "run",
                        run,
                        "query",
                        query,
                        "paths",
                        query.isEmpty()
                                ? codemode.servers().health().findValuesAsString("name")
                                : codemode.discovery(_ -> {})
                                        .browse(query, HITS)
                                        .findValuesAsString("path")));
    }

    /** The last run in the chain of the one that the parameter {@code run} names. */
    Optional<RunFacts> latestOf(Input input) {
        return input.given("run")
                .map(id -> latestOf(new RunFacts(codemode.runs().outline(id, 0))));
    }

    private RunFacts latestOf(RunFacts run) {
        return run.latest().id().equals(run.id())
                ? run
                : new RunFacts(codemode.runs().outline(run.latest().id(), 0));
    }
}
