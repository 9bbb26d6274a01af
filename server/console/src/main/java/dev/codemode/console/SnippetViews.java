package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.console.internal.RunFacts;
import dev.codemode.runtime.Codemode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Gathers what the pages about snippets show. */
record SnippetViews(Codemode codemode) {
    private static final int HITS = 30;
    private static final int VERSIONS = 20;

    /** A search also finds candidates, and a part of a word. */
    View list(String query) throws InterruptedException {
        List<String> hits = query.isEmpty()
                ? List.of()
                : codemode.snippets().search(query, HITS).stream()
                        .map(SnippetViews::nameOf)
                        .toList();
        String part = query.toLowerCase(Locale.ROOT);
        List<JsonNode> found = codemode.snippets().list().stream()
                .filter(snippet -> hits.contains(nameOf(snippet))
                        || (nameOf(snippet) + " " + Json.text(snippet.path("description")))
                                .toLowerCase(Locale.ROOT)
                                .contains(part))
                .sorted(Comparator.comparingInt(
                        snippet -> hits.contains(nameOf(snippet)) ? hits.indexOf(nameOf(snippet)) : HITS))
                .toList();
        return new View(
                "snippets",
                Map.of(
                        "query",
                        query,
                        "snippets",
                        found,
                        "problems",
                        codemode.snippets().problems()));
    }

    /** The form has what was entered if that had problems, and else the argument of the run that the page shows. */
    View snippet(String name, Input input, Map<String, String> entered, Map<String, String> problems)
            throws InterruptedException {
        JsonNode snippet = codemode.snippets().show(name);
        JsonNode schema = snippet.path("inputSchema");
        Optional<RunFacts> run = new RunViews(codemode).latestOf(input);
        Map<String, String> values = run.filter(_ -> problems.isEmpty())
                .map(earlier -> SnippetForm.entries(schema, earlier.run().path("arg")))
                .orElse(entered);
        List<JsonNode> history = snippet.has("version") ? codemode.snippets().history(name) : List.of();
        int before = input.integer("before").orElse(Integer.MAX_VALUE);
        int end = (int) history.stream()
                .filter(version -> version.path("version").intValue() < before)
                .count();
        String here = "/snippets/" + Show.encoded(name);
        return new View(
                "snippet",
                "snippets",
                Map.of(
                        "snippet",
                        snippet,
                        "fields",
                        SnippetForm.fields(schema, values),
                        "problems",
                        problems,
                        "run",
                        run,
                        "revisions",
                        Revision.of(history, end, VERSIONS),
                        "older",
                        end > VERSIONS
                                ? here + "?before="
                                        + history.get(end - VERSIONS).path("version") + "#versions"
                                : "",
                        "newest",
                        end < history.size() ? here + "#versions" : ""));
    }

    private static String nameOf(JsonNode snippet) {
        return Json.text(snippet.path("name"));
    }
}
