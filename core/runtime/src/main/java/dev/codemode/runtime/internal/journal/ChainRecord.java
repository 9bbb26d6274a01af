package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Event;
import dev.codemode.store.Sql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a chain had done when a run of it began.
 *
 * @param calls oldest first
 * @param continued the paused run that this one carries on unchanged, or empty. This one must then get as far as that
 *     by the same path, so even its failures are repeated rather than tried again
 * @param hasSucceeded whether the latest run was a real one that ran to its end
 * @param snippetSources the versions of snippets that the run must be given, by key
 * @param allowedTools the exact paths of the tools that a person has allowed for the rest of the run
 */
public record ChainRecord(
        List<PastCall> calls,
        String continued,
        boolean hasSucceeded,
        List<Event> precedent,
        Map<String, String> snippetSources,
        List<ApprovalRequest> requests,
        Set<String> allowedTools) {
    static final ChainRecord EMPTY = new ChainRecord(List.of(), "", false, List.of(), Map.of(), List.of(), Set.of());

    /** The latest run is the last whose script got to start. */
    static ChainRecord load(Sql sql, Secrets secrets, String chain, StoredRun latest, NewRun next) {
        boolean continuing = latest.state() == RunState.PAUSED && latest.isRepeatedBy(next);
        List<PastCall> calls = PastCall.inChain(sql, chain);
        List<Event> events = events(sql, chain);
        ApprovalRequests requests = new ApprovalRequests(sql, secrets);
        return new ChainRecord(
                calls,
                continuing ? latest.id() : "",
                latest.state() == RunState.OK && !latest.dryRun(),
                continuing || latest.state() == RunState.OK ? events : upToLastSuccess(events, calls),
                continuing ? sourcesGivenTo(sql, secrets, latest.id()) : Map.of(),
                requests.inChain(chain),
                requests.allowedFor(chain, next));
    }

    /** The writes that were made, or may have been. */
    public List<PastCall> effects() {
        return calls.stream().filter(PastCall::isEffect).toList();
    }

    /** Whether any read has an answer on record. */
    public boolean hasReads() {
        return calls.stream()
                .anyMatch(call ->
                        !call.writes() && (call.state() == CallState.DONE || call.state() == CallState.PREVIEW));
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
