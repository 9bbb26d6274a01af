package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.ToolsUsed;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.Outcome;
import dev.codemode.snippets.Dependency;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.store.Sql;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Counts each snippet once for a run, and learns from how it fared. */
public record SnippetStatistics(Secrets secrets, Identity user) implements RunListener {
    /** What says nothing about the snippet itself. */
    private static final Set<String> EXCUSES = Set.of("DENIED", "TOOL_UNAVAILABLE", "OUTCOME_UNKNOWN");

    private static final int FAILURE_CHARS = 200;

    @Override
    public void onEnd(Sql sql, FinishedRun finished) {
        if (!finished.run().dryRun()) {
            finished.snippets().forEach(used -> record(sql, used, finished.tools()));
        }
    }

    private void record(Sql sql, FinishedRun.UsedSnippet used, ToolsUsed tools) {
        Snippet snippet = used.entry().snippet();
        Outcome.SnippetUse use = used.use();
        Library library = new Library(sql, snippet.owner());
        String digest = Json.digest(used.source());
        Facts facts = library.facts(digest).orElse(used.entry().facts());
        library.count(snippet.key(), !use.returned());
        if (use.returned()) {
            library.remember(
                    digest,
                    facts.afterSuccess(resultSchema(facts, used))
                            .withDependencies(refreshed(facts, tools.dependencies())));
        } else if (!EXCUSES.contains(use.errorCode())) {
            // All who use the snippet can read this, and a message may quote one user's data.
            boolean isShared = snippet.isPublic() && !user.isLocal();
            String failure = isShared ? use.errorCode() : secrets.redact(use.errorMessage());
            library.remember(
                    digest,
                    facts.afterFailure(
                            JsonCutter.cut(Json.string(failure), FAILURE_CHARS).stringValue()));
        }
    }

    private Optional<JsonNode> resultSchema(Facts facts, FinishedRun.UsedSnippet used) {
        try {
            JsonNode seen = Shapes.ofResult(
                    secrets.redact(JsonTrees.parseFromScript(used.use().resultJson())), used.source());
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
}
