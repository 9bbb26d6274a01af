package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.internal.ReadGuess;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.snippets.internal.RunLikeness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The tools that make up what a run does: those that it read with before it wrote, and all that its script can write with.
 * Runs are compared only if these are the same. So a script that happened to write nothing is not taken for a report.
 *
 * @param areAll whether the script can reach no other tool, as one that computes a name or calls a snippet can
 */
record RoutineTools(List<NamedTool> tools, boolean areAll) {
    static RoutineTools of(SuccessfulScript success, ToolDirectory directory) throws InterruptedException {
        List<NamedTool> used = success.tools().inOrder();
        List<NamedTool> tools =
                new ArrayList<>(used.stream().takeWhile(tool -> !writes(tool)).toList());
        used.stream().filter(RoutineTools::writes).forEach(tools::add);
        boolean areAll = !success.syntax().computesCallee()
                && !success.syntax().freeNames().contains("snippets");
        for (String callee : success.syntax().callees()) {
            Optional<ServerName> server = directory.serverIn(callee);
            if (server.isPresent()
                    && used.stream().noneMatch(tool -> tool.path().equals(callee))) {
                String name = callee.replaceFirst("\\.raw$", "").replaceFirst(".*\\.", "");
                List<NamedTool> named = directory.visibleSoFar(List.of(server.get()), Duration.ZERO).servers().stream()
                        .flatMap(known -> known.find(name).stream())
                        .toList();
                named.stream().filter(RoutineTools::writes).forEach(tools::add);
                areAll &= !named.isEmpty();
            }
        }
        return new RoutineTools(tools.stream().distinct().toList(), areAll);
    }

    /** The guess about an unmarked tool only decides how runs are compared. It grants nothing. */
    static boolean writes(NamedTool named) {
        Tool tool = named.tool();
        return !tool.traits().readOnly() && (tool.isMarked() || !ReadGuess.plainlyReads(tool));
    }

    boolean canWrite() {
        return tools.stream().anyMatch(RoutineTools::writes);
    }

    RepetitionLog.Traits traits(String owner, SuccessfulScript success) {
        String digest = Json.digest(Json.write(
                List.of(owner, tools.stream().map(NamedTool::exactPath).sorted().toList())));
        return new RepetitionLog.Traits(
                digest,
                Json.digest(digest + RunLikeness.outlineOf(success.result())),
                RunLikeness.wordsOf(success.intent(), success.code()));
    }
}
