package dev.codemode.runtime.internal.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Matches the calls of one pass through a script with those that its chain has made. Each success is handed out once, in
 * order, to the calls with its digest. Failures are not counted, so a write that needed two tries is not sent a third
 * time. Of a read that was made again, the latest answer counts.
 */
public final class EarlierCalls {
    private record Occurrence(String digest, int number) {}

    private final Map<String, List<PastCall>> successes = new HashMap<>();
    private final Map<String, Integer> handedOut = new HashMap<>();
    private final Map<Occurrence, PastCall> failuresToRepeat = new HashMap<>();
    private final Set<String> unknownDigests = new HashSet<>();

    /** Calls that were tried without success. Trying one again is not changing it. */
    private final Set<String> attemptedDigests = new HashSet<>();

    private final Set<String> eventKeys = new HashSet<>();
    private final Set<PastCall> unmatchedEffects = new LinkedHashSet<>();

    public EarlierCalls(ChainRecord chain) {
        Map<Long, PastCall> effects = new HashMap<>();
        Map<Map.Entry<String, String>, Integer> answered = new HashMap<>();
        for (PastCall call : chain.calls()) {
            if (call.isEffect()) {
                effects.put(call.id(), call);
                unmatchedEffects.add(call);
            }
            if (call.isScripts()) {
                eventKeys.add(call.eventKey());
            }
            Map.Entry<String, String> inRun = Map.entry(call.run(), call.digest());
            switch (call.state()) {
                case DONE, REUSED -> {
                    int position = answered.merge(inRun, 1, Integer::sum) - 1;
                    if (call.state() == CallState.DONE) {
                        place(call.digest(), call.writes() ? Integer.MAX_VALUE : position, call);
                    } else if (effects.containsKey(call.reuses())) {
                        place(call.digest(), position, effects.get(call.reuses()));
                    }
                }
                case PREVIEW -> {
                    if (call.occurrence() > answered.getOrDefault(inRun, 0)) {
                        place(call.digest(), call.occurrence() - 1, call);
                    }
                }
                case HELD, CHECKED -> {}
                case FAILED, UNKNOWN, PENDING, CHANGED ->
                    addAttempt(call, call.run().equals(chain.continued()));
            }
        }
    }

    public boolean hasSeen(String eventKey) {
        return eventKeys.contains(eventKey);
    }

    /** The earlier call whose outcome this one can get, if there is any. */
    public synchronized Optional<PastCall> match(ResolvedCall call) {
        PastCall failure = failuresToRepeat.get(new Occurrence(call.digest(), call.occurrence()));
        if (failure != null) {
            return Optional.of(failure);
        }
        if (unknownDigests.contains(call.digest())) {
            unmatchedEffects.removeIf(
                    past -> past.state() == CallState.UNKNOWN && past.digest().equals(call.digest()));
        }
        List<PastCall> same = successes.getOrDefault(call.digest(), List.of());
        int position = same.isEmpty() ? 0 : handedOut.merge(call.digest(), 1, Integer::sum) - 1;
        if (position >= same.size()) {
            return Optional.empty();
        }
        unmatchedEffects.remove(same.get(position));
        return Optional.of(same.get(position));
    }

    /** For a made write that a call with other arguments is taken for. */
    public synchronized void accountFor(PastCall effect) {
        unmatchedEffects.remove(effect);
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
                .filter(past -> past.shown() == PastCall.Shown.NO
                        && past.exactTool().equals(write.tool().exactPath()))
                .toList();
    }

    public synchronized List<PastCall> unmatchedEffects() {
        return List.copyOf(unmatchedEffects);
    }

    private void place(String digest, int position, PastCall call) {
        List<PastCall> same = successes.computeIfAbsent(digest, _ -> new ArrayList<>());
        if (position < same.size()) {
            same.set(position, call);
        } else {
            same.add(call);
        }
    }

    private void addAttempt(PastCall call, boolean repeatFailure) {
        attemptedDigests.add(call.digest());
        if (call.state() == CallState.UNKNOWN && call.writes()) {
            unknownDigests.add(call.digest());
        } else if (call.state() == CallState.FAILED && repeatFailure) {
            failuresToRepeat.put(new Occurrence(call.digest(), call.occurrence()), call);
        }
    }
}
