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
import java.util.Set;

/**
 * The tools that a run used, and those that its script could have written with.
 *
 * @param areAll whether the script can reach no other tool, as one that computes a name or calls a snippet can
 */
record RoutineTools(List<NamedTool> tools, boolean areAll) {
    static RoutineTools of(SuccessfulScript success, ToolDirectory directory) throws InterruptedException {
        List<NamedTool> used = success.tools().inOrder();
        List<NamedTool> tools = new ArrayList<>(used);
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

    /** Without the reads that the saved version does not make. */
    RoutineTools narrowedTo(Set<String> exactPaths) {
        return new RoutineTools(
                tools.stream()
                        .filter(tool -> writes(tool) || exactPaths.contains(tool.exactPath()))
                        .toList(),
                areAll);
    }

    boolean canWrite() {
        return tools.stream().anyMatch(RoutineTools::writes);
    }

    /**
     * Runs are compared only if they have the same tools, so a script that happened to write nothing is not taken for a
     * report. Of the reads of a script that writes, only the first counts here, since later ones may just check its work.
     */
    RepetitionLog.Traits traits(String owner, SuccessfulScript success) {
        List<String> paths = tools.stream()
                .filter(tool -> !canWrite() || writes(tool) || tool.equals(tools.getFirst()))
                .map(NamedTool::exactPath)
                .sorted()
                .toList();
        String digest = Json.digest(Json.write(List.of(owner, paths)));
        return new RepetitionLog.Traits(
                digest,
                Json.digest(digest + RunLikeness.outlineOf(success.result())),
                RunLikeness.wordsOf(success.intent(), success.code()));
    }
}
