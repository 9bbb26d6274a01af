package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.snippets.Dependency;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What one run has drawn on: the tools that gave it a result, and whether it read {@code $results}. */
public final class ToolsUsed {
    private record Use(NamedTool tool, int firstCall, Set<String> argumentNames) {}

    private final Map<String, Use> usesByPath = new HashMap<>();
    private int calls;
    private boolean readHistory;

    synchronized void countCall() {
        calls++;
    }

    synchronized void addSuccess(int number, ResolvedCall call) {
        usesByPath
                .computeIfAbsent(call.tool().exactPath(), _ -> new Use(call.tool(), number, new TreeSet<>()))
                .argumentNames()
                .addAll(call.arguments().propertyNames());
    }

    public synchronized void noteHistoryRead() {
        readHistory = true;
    }

    public synchronized int calls() {
        return calls;
    }

    public synchronized boolean readHistory() {
        return readHistory;
    }

    public synchronized List<NamedTool> inOrder() {
        return usesByPath.values().stream()
                .sorted(Comparator.comparingInt(Use::firstCall))
                .map(Use::tool)
                .toList();
    }

    public synchronized List<Dependency> dependencies() {
        return usesByPath.values().stream()
                .map(use -> Dependency.on(use.tool(), Optional.of(use.argumentNames())))
                .toList();
    }
}
