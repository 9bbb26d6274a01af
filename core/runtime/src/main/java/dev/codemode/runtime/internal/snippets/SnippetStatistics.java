package dev.codemode.runtime.internal.snippets;

import static java.lang.System.Logger.Level.WARNING;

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
import dev.codemode.store.Database;
import dev.codemode.store.StoreException;
import dev.codemode.typegen.Shapes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Counts each snippet once for a run, and lets the run's user learn from how it fared. */
public record SnippetStatistics(Database database, Secrets secrets, Identity user) implements RunListener {
    private static final System.Logger LOG = System.getLogger(SnippetStatistics.class.getName());

    /** What says nothing about the snippet itself. */
    private static final Set<String> EXCUSES = Set.of("DENIED", "TOOL_UNAVAILABLE", "OUTCOME_UNKNOWN");

    private static final int FAILURE_CHARS = 200;

    /** All is worked out first, since the whole library waits for this transaction. */
    @Override
    public void afterEnd(FinishedRun finished) {
        if (finished.run().dryRun() || finished.snippets().isEmpty()) {
            return;
        }
        try {
            Map<String, Facts> learned = new HashMap<>();
            for (FinishedRun.UsedSnippet used : finished.snippets()) {
                String digest = Json.digest(used.source());
                Facts before = database.peek(sql -> new Library(sql, user.name()).facts(digest))
                        .orElse(used.entry().facts());
                Facts after = after(before, used, finished.tools());
                if (!after.equals(before)) {
                    learned.put(digest, after);
                }
            }
            database.change(sql -> {
                finished.snippets()
                        .forEach(used -> new Library(sql, used.entry().snippet().owner())
                                .count(used.entry().snippet().key(), !used.use().returned()));
                learned.forEach(new Library(sql, user.name())::remember);
            });
        } catch (StoreException e) {
            LOG.log(
                    WARNING,
                    "cannot count the snippets of {0}: {1}",
                    finished.run().id(),
                    e.getMessage());
        }
    }

    private Facts after(Facts facts, FinishedRun.UsedSnippet used, ToolsUsed tools) {
        Outcome.SnippetUse use = used.use();
        if (use.returned()) {
            return facts.afterSuccess(resultSchema(facts, used))
                    .withDependencies(refreshed(facts, tools.dependencies()));
        }
        return EXCUSES.contains(use.errorCode())
                ? facts
                : facts.afterFailure(JsonCutter.cut(Json.string(secrets.redact(use.errorMessage())), FAILURE_CHARS)
                        .stringValue());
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
