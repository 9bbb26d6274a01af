package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.wire.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The calls and timers that a script waits for. They are counted here, where the script cannot reach. */
final class PendingRequests {
    /** How many arguments of the largest size may wait in the gateway's memory for one run. */
    private static final int PENDING_ARGUMENTS = 4;

    private final Limits limits;
    private final Consumer<Failure> abort;
    private final Map<Integer, Integer> argumentCharsByCall = new HashMap<>();
    private final Map<Integer, Long> dueMillisByTimer = new HashMap<>();
    private final List<Report.CallRequest> newCalls = new ArrayList<>();
    private final Map<Integer, Report.TimerRequest> newTimers = new LinkedHashMap<>();
    private final List<Integer> clearedTimers = new ArrayList<>();
    private int lastId;
    private int callCount;
    private long pendingArgumentChars;

    PendingRequests(Limits limits, Consumer<Failure> abort) {
        this.limits = limits;
        this.abort = abort;
    }

    int call(String server, String tool, boolean raw, String argumentsJson, int line) {
        pendingArgumentChars += argumentsJson.length();
        if (++callCount > limits.get(Limit.MAX_CALLS)) {
            abort.accept(limits.exceeded(Limit.MAX_CALLS, "The script made too many tool calls"));
        } else if (pendingArgumentChars > (long) PENDING_ARGUMENTS * limits.get(Limit.ARGUMENT_CHARS)
                && pendingArgumentChars > Limit.ARGUMENT_CHARS.defaultValue()) {
            abort.accept(limits.exceeded(
                    Limit.ARGUMENT_CHARS,
                    "The arguments of unanswered calls add up to over " + PENDING_ARGUMENTS + " times the limit"));
        }
        argumentCharsByCall.put(++lastId, argumentsJson.length());
        newCalls.add(new Report.CallRequest(lastId, server, tool, raw, argumentsJson, line));
        return lastId;
    }

    void settle(int id) {
        Integer chars = argumentCharsByCall.remove(id);
        pendingArgumentChars -= chars == null ? 0 : chars;
    }

    int setTimer(int delayMillis, long nowMillis) {
        if (dueMillisByTimer.size() >= limits.get(Limit.MAX_TIMERS)) {
            abort.accept(limits.exceeded(Limit.MAX_TIMERS, "The script has too many timers pending"));
        }
        dueMillisByTimer.put(++lastId, nowMillis + delayMillis);
        newTimers.put(lastId, new Report.TimerRequest(lastId, delayMillis));
        return lastId;
    }

    void clearTimer(int id) {
        if (dueMillisByTimer.remove(id) != null && newTimers.remove(id) == null) {
            clearedTimers.add(id);
        }
    }

    /** Forgets the timer, and returns when it was due by the script's clock. */
    long fire(int id) {
        Long due = dueMillisByTimer.remove(id);
        return due == null ? 0 : due;
    }

    boolean hasCalls() {
        return !argumentCharsByCall.isEmpty();
    }

    boolean hasTimers() {
        return !dueMillisByTimer.isEmpty();
    }

    Report.Requests takeRequests() {
        Report.Requests requests =
                new Report.Requests(List.copyOf(newCalls), List.copyOf(newTimers.values()), List.copyOf(clearedTimers));
        newCalls.clear();
        newTimers.clear();
        clearedTimers.clear();
        return requests;
    }
}
