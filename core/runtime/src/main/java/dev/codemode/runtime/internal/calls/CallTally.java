package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.internal.LeftOut;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Answer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one run has sent and reused, for its reply. */
public final class CallTally {
    /**
     * An earlier call whose outcome this run was given.
     *
     * @param isAltered whether fresh data had changed the arguments
     */
    public record Reuse(ResolvedCall call, PastCall past, boolean isAltered) {}

    private final Map<Integer, ListedCall> sentWrites = new TreeMap<>();
    private final Map<String, Map.Entry<NamedTool, Integer>> writesByPath = new LinkedHashMap<>();
    private final List<Reuse> reuses = new ArrayList<>();
    private final Map<String, String> leftOutByTool = new LinkedHashMap<>();
    private final Map<String, ServerName> serversByLink = new HashMap<>();

    /** How many writes of each tool have succeeded, in this run or for it. */
    public synchronized List<Map.Entry<NamedTool, Integer>> writes() {
        return List.copyOf(writesByPath.values());
    }

    /** Without their arguments, which are in the journal. */
    public synchronized List<ListedCall> sentWrites() {
        return List.copyOf(sentWrites.values());
    }

    public synchronized List<Reuse> reuses() {
        return List.copyOf(reuses);
    }

    /** By a tool's path, the first thing that one of its results said beside the value that the script got. */
    public synchronized Map<String, String> leftOut() {
        return new LinkedHashMap<>(leftOutByTool);
    }

    /** By the address of each resource that a result linked to, the server that it came from. */
    public synchronized Map<String, ServerName> links() {
        return Map.copyOf(serversByLink);
    }

    /** To be told of each result that the script is given, also of one from the journal. */
    void noteResult(ResolvedCall call, ToolResult result, Answer answer) {
        List<String> leftOut =
                answer instanceof Answer.Value(String json) && !call.call().raw() && !hasLeftOut(call)
                        ? LeftOut.of(result, json)
                        : List.of();
        synchronized (this) {
            result.links().forEach(uri -> serversByLink.put(uri, call.tool().server()));
            if (!leftOut.isEmpty()) {
                leftOutByTool.putIfAbsent(call.tool().path(), String.join("\n", leftOut));
            }
        }
    }

    /** Only a tool's first such result is reported, so its later ones need not be compared. */
    private synchronized boolean hasLeftOut(ResolvedCall call) {
        return leftOutByTool.containsKey(call.tool().path());
    }

    /** To be told before a write is sent, and again when its state is known. */
    synchronized void noteWrite(RunLog.Entry entry, ResolvedCall write, CallState state) {
        if (state == CallState.FAILED) {
            sentWrites.remove(entry.number());
            return;
        }
        sentWrites.put(entry.number(), ListedCall.sent(write.tool().path(), Json.object(), state));
        if (state == CallState.DONE) {
            count(write);
        }
    }

    synchronized void noteReuse(ResolvedCall call, PastCall past, boolean isAltered) {
        reuses.add(new Reuse(call, past, isAltered));
        if (call.writes()) {
            count(call);
        }
    }

    private void count(ResolvedCall write) {
        writesByPath.merge(
                write.tool().path(),
                Map.entry(write.tool(), 1),
                (all, _) -> Map.entry(all.getKey(), all.getValue() + 1));
    }
}
