package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.console.internal.RunFacts;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Discovery;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.NotFoundException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Finds the page at a path, and gathers what it shows, as one user may see it. */
record Views(Codemode codemode) {
    private static final int DAYS = 30;
    private static final int RECENT = 8;
    private static final int ROWS = 50;
    private static final int HITS = 30;

    View at(String path, Input input) throws InterruptedException {
        String[] parts = path.substring(1).split("/", 3);
        RunViews runs = new RunViews(codemode);
        if (parts.length == 3) {
            return new View("value", "runs", Map.of("tree", runs.value(parts[1], input)));
        }
        if (parts.length == 2) {
            return switch (parts[0]) {
                case "runs" -> runs.run(parts[1], input);
                case "jobs" -> job(codemode.jobs().show(parts[1]));
                case "snippets" -> new SnippetViews(codemode).snippet(parts[1], input, Map.of(), Map.of());
                default -> throw HttpProblem.noSuchPath();
            };
        }
        return switch (parts[0]) {
            case "runs" -> runs.list(input);
            case "approvals" -> runs.approvals(input, unpublished());
            case "try" -> runs.trial(input, Map.of());
            case "snippets" -> new SnippetViews(codemode).list(input.textOrEmpty("q"));
            case "tools" -> tools(input.textOrEmpty("q"), input.textOrEmpty("path"));
            case "jobs" -> jobs(input);
            case "servers" -> servers();
            case "secrets" -> secrets();
            case "status" -> new View("status", Map.of());
            default -> overview();
        };
    }

    int countWaiting() {
        return Math.toIntExact(codemode.runs().countWaiting()) + unpublished().size();
    }

    private List<JsonNode> unpublished() {
        return codemode.user().isAdmin() ? codemode.review().list() : List.of();
    }

    private View overview() throws InterruptedException {
        return new View(
                "overview",
                Map.of(
                        "savings", new SavingsChart(codemode.runs().savings(DAYS)),
                        "runs", codemode.runs().list(RECENT).valueStream().toList(),
                        "servers", codemode.servers().health(),
                        "snippets", codemode.snippets().describeAll().size()));
    }

    private View jobs(Input input) {
        String query = input.textOrEmpty("q");
        JsonNode found = codemode.jobs().find(input.given("state"), query, input.textOrEmpty("before"), ROWS + 1);
        Paged page = Paged.of(found, ROWS, "job", "/jobs", input, List.of("state", "q"));
        return new View(
                "jobs",
                Map.of(
                        "state", input.textOrEmpty("state"),
                        "query", query,
                        "counts", codemode.jobs().counts(),
                        "jobs", page.rows(),
                        "older", page.older(),
                        "newest", page.newest(),
                        "hasNode", !Hosting.of(codemode).cluster().path("nodes").isEmpty(),
                        "triggers",
                                codemode.user().isAdmin() ? codemode.triggers().list() : Json.array()));
    }

    /** The journal may have dropped the run of a job that is done, which still has its reply. */
    private View job(JsonNode job) {
        Optional<RunFacts> run;
        try {
            run = new RunViews(codemode).latestOf(new Input(job.asObject()));
        } catch (NotFoundException _) {
            run = Optional.empty();
        }
        return new View("job", "jobs", Map.of("job", job, "run", run));
    }

    private View tools(String query, String path) throws InterruptedException {
        Discovery discovery = codemode.discovery(_ -> {});
        JsonNode found = discovery.browse(query, HITS);
        return new View(
                "tools",
                Map.of(
                        "query", query,
                        "found", found,
                        "servers", codemode.servers().health(),
                        "path", path,
                        "declaration", path.isEmpty() ? "" : discovery.declaration(path)));
    }

    private View servers() throws InterruptedException {
        return new View(
                "servers",
                Map.of(
                        "servers",
                        codemode.servers().health(),
                        "cluster",
                        codemode.user().isAdmin() ? Hosting.of(codemode).cluster() : Json.object()));
    }

    private View secrets() {
        return new View(
                "secrets",
                Map.of(
                        "secrets", codemode.secrets().list(),
                        "missing", codemode.secrets().missing(),
                        "accounts", codemode.servers().accounts()));
    }
}
