package dev.codemode.runtime;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Spelling;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Outcome;
import dev.codemode.snippets.Dependency;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.store.Sql;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The snippets of one run. It gets the same version each time that it asks, so that a replay does the same. */
final class RunSnippets {
    /** What says nothing about the snippet itself. */
    private static final Set<String> EXCUSES = Set.of("DENIED", "TOOL_UNAVAILABLE", "OUTCOME_UNKNOWN");

    private static final Set<ErrorCode> RUNAWAYS =
            Set.of(ErrorCode.TIMEOUT, ErrorCode.MEMORY_LIMIT, ErrorCode.LIMIT_EXCEEDED);
    private static final int FAILURE_CHARS = 200;

    private record Given(SnippetIndex.Entry entry, String source) {}

    private final Services services;
    private final Map<String, String> pinnedSources;
    private final Map<String, SnippetIndex.Entry> found = new ConcurrentHashMap<>();
    private final Map<String, Given> given = new ConcurrentHashMap<>();

    /** A run that carries on after a pause is pinned, by key, to the sources that it had before. */
    RunSnippets(Services services, Map<String, String> pinnedSources) {
        this.services = services;
        this.pinnedSources = pinnedSources;
    }

    static Map<String, String> sourcesGivenTo(Sql sql, Secrets secrets, String run) {
        Map<String, String> sources = new ConcurrentHashMap<>();
        sql.list(
                        "select key, source from run_snippets where run = ?",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        run)
                .forEach(entry -> sources.put(entry.getKey(), secrets.unseal(entry.getValue())));
        return sources;
    }

    /** The JSON of the snippet's name, its source, and its arguments with their defaults. */
    String prepare(String spelling, String argumentsJson) throws Refusal {
        SnippetIndex.Entry entry = find(spelling);
        JsonNode arguments = services.masks().reveal(JsonTrees.parseFromScript(argumentsJson));
        if (arguments.isObject()) {
            entry.snippet().header().inputSchema().path("properties").forEachEntry((name, property) -> {
                if (property.has("default")) {
                    arguments.asObject().putIfAbsent(name, property.path("default"));
                }
            });
        }
        NamedTool tool = new NamedTool(
                ServerName.SNIPPETS,
                entry.asTool(),
                Identifiers.clean(entry.snippet().name()));
        List<String> problems = services.validator().problems(tool.tool(), arguments);
        if (!problems.isEmpty()) {
            throw ArgumentValidator.refusal(tool, problems);
        }
        String source = pinnedSources.getOrDefault(
                entry.snippet().key(), entry.snippet().source());
        given.putIfAbsent(entry.snippet().key(), new Given(entry, source));
        return Json.write(Json.object()
                .put("name", entry.snippet().name())
                .put("source", source)
                .set("args", arguments));
    }

    void recordVersions(Sql sql, String run) {
        given.forEach((key, used) -> sql.update(
                "insert into run_snippets values (?, ?, ?)",
                run,
                key,
                services.secrets().seal(used.source())));
    }

    /** Counts each snippet once for the run, and learns from how it fared. */
    void recordUses(Sql sql, Outcome outcome, List<Dependency> toolsThatWorked) {
        given.forEach((key, used) -> useOf(key, outcome).ifPresent(use -> {
            Library library = new Library(sql, used.entry().snippet().owner());
            String digest = Json.digest(used.source());
            Facts facts = library.facts(digest).orElse(used.entry().facts());
            library.count(key, !use.returned());
            if (use.returned()) {
                library.remember(
                        digest,
                        facts.afterSuccess(resultSchema(facts, use))
                                .withDependencies(refreshed(facts, toolsThatWorked)));
            } else if (!EXCUSES.contains(use.errorCode())) {
                // All who use the snippet can read this, and a message may quote one user's data.
                boolean isShared =
                        used.entry().snippet().isPublic() && !services.user().isLocal();
                library.remember(
                        digest,
                        facts.afterFailure(JsonCutter.cut(
                                        Json.string(
                                                isShared
                                                        ? use.errorCode()
                                                        : services.secrets().redact(use.errorMessage())),
                                        FAILURE_CHARS)
                                .stringValue()));
            }
        }));
    }

    /** How those of the run's snippets ended that are everybody's. */
    Stream<Outcome.SnippetUse> publicUses(Outcome outcome) {
        return given.entrySet().stream()
                .filter(used -> used.getValue().entry().snippet().isPublic())
                .flatMap(used -> useOf(used.getKey(), outcome).stream());
    }

    /** A snippet that was still going when the run hit a limit has failed; one that was paused has not ended. */
    private static Optional<Outcome.SnippetUse> useOf(String key, Outcome outcome) {
        return outcome.snippetUses().stream()
                .filter(use -> Header.keyOf(use.name()).equals(key))
                .findFirst()
                .or(() -> outcome.ending() instanceof Outcome.Failed failed
                                && RUNAWAYS.contains(failed.failure().code())
                        ? Optional.of(new Outcome.SnippetUse(
                                key,
                                false,
                                "",
                                failed.failure().code().name(),
                                failed.failure().message()))
                        : Optional.empty());
    }

    private Optional<JsonNode> resultSchema(Facts facts, Outcome.SnippetUse use) {
        try {
            JsonNode seen = Shapes.of(services.secrets().redact(JsonTrees.parseFromScript(use.resultJson())));
            return Optional.of(
                    facts.resultSchema().map(known -> Shapes.merge(known, seen)).orElse(seen));
        } catch (Refusal _) {
            // The result was too large to be sampled.
            return facts.resultSchema();
        }
    }

    /** A tool that has just worked for the snippet is one that it works with as the tool is now. */
    private static List<Dependency> refreshed(Facts facts, List<Dependency> toolsThatWorked) {
        return facts.dependencies().stream()
                .map(known -> toolsThatWorked.stream()
                        .filter(used -> used.path().equals(known.path()))
                        .findFirst()
                        .orElse(known))
                .toList();
    }

    private SnippetIndex.Entry find(String spelling) throws Refusal {
        SnippetIndex.Entry known = found.get(Header.keyOf(spelling));
        if (known != null) {
            return known;
        }
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        List<String> names = snippetIndex.entries().values().stream()
                .map(entry -> Identifiers.clean(entry.snippet().name()))
                .toList();
        SnippetIndex.Entry entry = snippetIndex
                .find(spelling)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.UNKNOWN_TOOL,
                        "There is no snippet named " + spelling,
                        Spelling.nearest(spelling, names)
                                .map(near -> "Did you mean snippets." + near + "?")
                                .orElse("help(\"snippets\") declares those that there are.")));
        found.put(entry.snippet().key(), entry);
        return entry;
    }
}
