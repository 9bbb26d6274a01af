package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Event;
import dev.codemode.store.Sql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a chain has done so far, as one run works through it. Each success is handed out once, in order, to the calls
 * with its digest. Failures are not counted, so a write that needed two tries is not sent a third time.
 */
public final class EarlierCalls {
    private record Occurrence(String digest, int number) {}

    private final Map<String, Deque<PastCall>> successes = new HashMap<>();
    private final Map<Occurrence, PastCall> failuresToRepeat = new HashMap<>();
    private final Map<Occurrence, String> decisions = new HashMap<>();
    private final Set<String> unknownDigests = new HashSet<>();

    /** Calls that were tried without success. Trying one again is not changing it. */
    private final Set<String> attemptedDigests = new HashSet<>();

    private final Set<String> eventKeys = new HashSet<>();
    private final Set<PastCall> unmatchedEffects = new LinkedHashSet<>();
    private List<Event> precedent = List.of();

    private Map<String, String> snippetSources = Map.of();

    private EarlierCalls() {}

    static EarlierCalls empty() {
        return new EarlierCalls();
    }

    /**
     * Reads a chain's past.
     *
     * @param continuing whether the latest run is being carried on unchanged after a pause. It must then get as far as
     *     before by the same path, so even its failures are repeated rather than tried again.
     */
    static EarlierCalls load(Sql sql, Secrets secrets, String chain, StoredRun latest, boolean continuing) {
        EarlierCalls earlierCalls = new EarlierCalls();
        List<PastCall> calls = PastCall.inChain(sql, chain);
        for (PastCall call : calls) {
            earlierCalls.add(call, continuing && call.run().equals(latest.id()));
        }
        List<Event> events = events(sql, chain);
        earlierCalls.precedent = continuing || latest.state() == RunState.OK ? events : upToLastSuccess(events, calls);
        if (continuing) {
            earlierCalls.snippetSources = sourcesGivenTo(sql, secrets, latest.id());
        }
        return earlierCalls;
    }

    public List<Event> precedent() {
        return precedent;
    }

    /** The versions of snippets that the run must be given, by key. */
    public Map<String, String> snippetSources() {
        return snippetSources;
    }

    public boolean hasSeen(String eventKey) {
        return eventKeys.contains(eventKey);
    }

    /** The earlier call whose outcome this one gets, if there is any. */
    public synchronized Optional<PastCall> match(ResolvedCall call) {
        PastCall failure = failuresToRepeat.get(new Occurrence(call.digest(), call.occurrence()));
        if (failure != null) {
            return Optional.of(failure);
        }
        Deque<PastCall> unused = successes.get(call.digest());
        PastCall success = unused == null ? null : unused.poll();
        unmatchedEffects.remove(success);
        if (unknownDigests.contains(call.digest())) {
            unmatchedEffects.removeIf(
                    past -> past.state() == CallState.UNKNOWN && past.digest().equals(call.digest()));
        }
        return Optional.ofNullable(success);
    }

    /** Whether such a write was sent before, in this run or an earlier one, and never answered. */
    public synchronized boolean isUnknown(ResolvedCall write) {
        return unknownDigests.contains(write.digest());
    }

    public synchronized void noteUnknown(ResolvedCall write) {
        unknownDigests.add(write.digest());
    }

    /** The earlier writes that this one may be standing in for, and that the model has not yet been shown. */
    public synchronized List<PastCall> replacedBy(ResolvedCall write) {
        if (attemptedDigests.contains(write.digest())) {
            return List.of();
        }
        return unmatchedEffects.stream()
                .filter(past ->
                        !past.shown() && past.exactTool().equals(write.tool().exactPath()))
                .toList();
    }

    public synchronized List<PastCall> unmatchedEffects() {
        return List.copyOf(unmatchedEffects);
    }

    /** What a person has said about this call while the run was paused. */
    public Decision decision(ResolvedCall call) {
        return switch (decisions.getOrDefault(new Occurrence(call.digest(), call.occurrence()), "")) {
            case "APPROVED" -> Decision.APPROVED;
            case "REJECTED" -> Decision.REJECTED;
            default -> Decision.UNDECIDED;
        };
    }

    private void add(PastCall call, boolean repeatFailure) {
        Occurrence occurrence = new Occurrence(call.digest(), call.occurrence());
        eventKeys.add(call.eventKey());
        if (!Set.of(CallState.DONE, CallState.REUSED, CallState.HELD).contains(call.state())) {
            attemptedDigests.add(call.digest());
        }
        if (call.isEffect()) {
            unmatchedEffects.add(call);
        }
        if (call.state() == CallState.DONE) {
            successes.computeIfAbsent(call.digest(), _ -> new ArrayDeque<>()).add(call);
        } else if (call.state() == CallState.UNKNOWN && call.writes()) {
            unknownDigests.add(call.digest());
        } else if (call.state() == CallState.FAILED && repeatFailure) {
            failuresToRepeat.put(occurrence, call);
        } else if (!call.decision().isEmpty()) {
            decisions.put(occurrence, call.decision());
        }
    }

    /** Every event of the chain by time. Where runs disagree about one, the latest is right. */
    private static List<Event> events(Sql sql, String chain) {
        Set<String> seen = new HashSet<>();
        List<Event> events = new ArrayList<>(sql.list(
                "select key, epoch_millis from runs join events on run = id where family = ? order by sequence desc, position",
                row -> new Event(row.getString(1), row.getLong(2)),
                chain));
        events.removeIf(event -> !seen.add(event.key()));
        events.sort(Comparator.comparingLong(Event::epochMillis));
        return events;
    }

    /** What came after the last success led to the failure, and gets a fresh chance: a timer that won a race, say. */
    private static List<Event> upToLastSuccess(List<Event> events, List<PastCall> calls) {
        Set<String> succeeded = new HashSet<>();
        calls.stream()
                .filter(call -> call.state() == CallState.DONE || call.state() == CallState.REUSED)
                .forEach(call -> succeeded.add(call.eventKey()));
        int end = events.size();
        while (end > 0 && !succeeded.contains(events.get(end - 1).key())) {
            end--;
        }
        return events.subList(0, end);
    }

    private static Map<String, String> sourcesGivenTo(Sql sql, Secrets secrets, String run) {
        Map<String, String> sources = new HashMap<>();
        sql.list(
                        "select key, source from run_snippets where run = ?",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        run)
                .forEach(entry -> sources.put(entry.getKey(), secrets.unseal(entry.getValue())));
        return sources;
    }
}
