package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Discovery;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.runtime.Snippets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Gathers what each of the console's pages shows, as one user may see it. */
record Views(Codemode codemode) {
    private static final int DAYS = 30;
    private static final int RECENT = 8;
    private static final int ROWS = 100;
    private static final int HITS = 30;

    View at(String path, Input input) throws InterruptedException {
        String[] parts = path.substring(1).split("/", 2);
        String query = input.text("q").orElse("").strip();
        if (parts.length == 2) {
            return switch (parts[0]) {
                case "runs" ->
                    new View("run", "runs", Map.of("run", codemode.runs().show(parts[1])));
                case "jobs" ->
                    new View("job", "jobs", Map.of("job", codemode.jobs().show(parts[1])));
                case "snippets" -> snippet(parts[1], Map.of(), MissingNode.getInstance());
                default -> throw HttpProblem.noSuchPath();
            };
        }
        return switch (parts[0]) {
            case "runs" -> new View("runs", Map.of("runs", codemode.runs().list(ROWS)));
            case "approvals" -> approvals();
            case "snippets" ->
                new View(
                        "snippets",
                        Map.of(
                                "query",
                                query,
                                "snippets",
                                query.isEmpty()
                                        ? codemode.snippets().list()
                                        : codemode.snippets().search(query, HITS),
                                "problems",
                                codemode.snippets().problems()));
            case "tools" -> tools(query, input.text("path").orElse(""));
            case "jobs" ->
                new View(
                        "jobs",
                        Map.of(
                                "state", input.text("state").orElse(""),
                                "counts", codemode.jobs().counts(),
                                "jobs", codemode.jobs().list(input.text("state"), ROWS),
                                "triggers",
                                        codemode.user().isAdmin()
                                                ? codemode.triggers().list()
                                                : Json.array()));
            case "servers" -> servers(Json.array());
            case "secrets" ->
                new View(
                        "secrets",
                        Map.of(
                                "secrets", codemode.secrets().list(),
                                "missing", codemode.secrets().missing(),
                                "accounts", codemode.servers().accounts()));
            default ->
                new View(
                        "overview",
                        Map.of(
                                "savings", new SavingsChart(codemode.runs().savings(DAYS)),
                                "runs", codemode.runs().list(RECENT),
                                "servers", codemode.servers().health(),
                                "snippets", codemode.snippets().describeAll().size()));
        };
    }

    int countWaiting() {
        return codemode.runs().waiting(ROWS).size() + unpublished().size();
    }

    /** The form's own key makes it harmless for a browser to send it again. */
    View afterRunning(String name, Map<String, String> form) throws InterruptedException {
        JsonNode argument = SnippetForm.read(codemode.snippets().describe(name).path("inputSchema"), form);
        RunRequest request = Snippets.request(name)
                .withArgument(argument)
                .withSession("console")
                .withDryRun(form.containsKey("dry_run"));
        Reply reply = codemode.run(request.withKey(name + form.getOrDefault("key", "") + argument));
        return snippet(name, form, reply.json());
    }

    View afterTesting() throws InterruptedException {
        if (!codemode.user().isAdmin()) {
            throw new HttpProblem(403, "Only an admin can test the servers");
        }
        return servers(codemode.servers().test(List.of()));
    }

    private View snippet(String name, Map<String, String> form, JsonNode reply) throws InterruptedException {
        JsonNode snippet = codemode.snippets().show(name);
        return new View(
                "snippet",
                "snippets",
                Map.of(
                        "snippet",
                        snippet,
                        "fields",
                        SnippetForm.fields(snippet.path("inputSchema"), form),
                        "key",
                        UUID.randomUUID().toString(),
                        "reply",
                        reply,
                        "revisions",
                        snippet.has("version") ? Revision.of(codemode.snippets().history(name)) : List.of()));
    }

    private View approvals() {
        List<JsonNode> runs = codemode.runs()
                .waiting(ROWS)
                .valueStream()
                .map(run -> codemode.runs().show(Json.text(run.path("run"))))
                .toList();
        return new View("approvals", Map.of("runs", runs, "snippets", unpublished()));
    }

    private List<JsonNode> unpublished() {
        return codemode.user().isAdmin() ? codemode.review().list() : List.of();
    }

    private View tools(String query, String path) throws InterruptedException {
        Discovery discovery = codemode.discovery(_ -> {});
        return new View(
                "tools",
                Map.of(
                        "query",
                        query,
                        "found",
                        discovery.browse(query, HITS),
                        "path",
                        path,
                        "declaration",
                        path.isEmpty() ? "" : discovery.declaration(path)));
    }

    private View servers(JsonNode tests) throws InterruptedException {
        return new View(
                "servers",
                Map.of(
                        "servers",
                        codemode.servers().health(),
                        "tests",
                        tests,
                        "cluster",
                        codemode.user().isAdmin() ? Hosting.of(codemode).cluster() : Json.object()));
    }
}
