package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Script;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Decides which event a script is given next: the answer to a call, or a timer. An event that was recorded before, in
 * an earlier run or on a lost worker, has a precedent. Those come first, in the recorded order and with the recorded
 * time, and a timer among them does not wait again. The rest come in the order in which they became ready.
 */
final class EventScheduler {
    /** An event to deliver to the call or timer that the guest knows by {@code id}. */
    record Delivery(int id, Event event, boolean isReplay) {}

    private record Awaited(int id, String key) {}

    private record Precedent(int rank, long epochMillis) {}

    /** Puts a timer that is not waited for behind every answer. */
    private static final long SKIPPED_NANOS = DAYS.toNanos(365);

    private final List<Event> given;
    private final long startMillis;
    private final long startNanos = System.nanoTime();
    private final Host host;
    private final boolean skipsWaits;
    private final List<Event> delivered = new ArrayList<>();
    private final Map<String, Precedent> precedents = new HashMap<>();

    /** When each answer arrived, and when each timer is due, on the {@link System#nanoTime} scale. */
    private final Map<String, Long> readyAt = new HashMap<>();

    /** When each timer that is awaited is due on the script's clock. */
    private final Map<String, Long> dueMillis = new HashMap<>();

    private final Map<String, Awaited> byKey = new HashMap<>();
    private final Map<Integer, Awaited> byId = new HashMap<>();
    private final TreeSet<Awaited> recorded = new TreeSet<>(Comparator.comparingInt(this::rank));
    private final TreeSet<Awaited> live =
            new TreeSet<>(Comparator.comparingLong(this::readyTime).thenComparingInt(Awaited::id));

    private int position;
    private int reportedOn;
    private long lastMillis;

    EventScheduler(Script script, Host host) {
        this.given = script.precedent();
        this.startMillis = script.origin().epochMillis();
        this.host = host;
        this.skipsWaits = host.skipsWaits();
        rewind();
    }

    /** For a script that starts again: all that it has been told so far becomes precedent. */
    void rewind() {
        recorded.clear();
        live.clear();
        byKey.clear();
        byId.clear();
        dueMillis.clear();
        precedents.clear();
        for (List<Event> events : List.of(delivered, given)) {
            events.forEach(event ->
                    precedents.putIfAbsent(event.key(), new Precedent(precedents.size(), event.epochMillis())));
        }
        position = 0;
        lastMillis = 0;
    }

    /** Whether the script has yet to be told things that it was told before it started again. */
    boolean isCatchingUp() {
        return position < delivered.size();
    }

    /**
     * Whether what the script asks for now was asked for before it started again. That is not so after events that it was
     * given together, and never reported on.
     */
    boolean isRepeating() {
        return isCatchingUp() && position <= reportedOn;
    }

    void onReport() {
        reportedOn = Math.max(reportedOn, position);
    }

    private boolean hasPrecedent(String key) {
        return precedents.containsKey(key);
    }

    void awaitCall(int id, String key) {
        await(new Awaited(id, key));
    }

    void awaitTimer(int id, String key, long nowNanos, long delayMillis) {
        long due = clockMillis() + delayMillis;
        dueMillis.put(key, due);
        readyAt.putIfAbsent(
                key,
                skipsWaits
                        ? startNanos + SKIPPED_NANOS + MILLISECONDS.toNanos(due - startMillis)
                        : nowNanos + MILLISECONDS.toNanos(delayMillis));
        await(new Awaited(id, key));
    }

    void cancelTimer(int id) {
        Awaited timer = byId.get(id);
        if (timer != null) {
            forget(timer);
            readyAt.remove(timer.key());
        }
    }

    void answered(String key) {
        readyAt.put(key, System.nanoTime());
        Awaited call = byKey.get(key);
        if (call != null && !hasPrecedent(key)) {
            live.add(call);
        }
    }

    /** How long until {@link #take} has something, unless an answer arrives first. */
    long nanosUntilNext() {
        if (!recorded.isEmpty()) {
            return readyAt.containsKey(recorded.first().key()) ? 0 : Long.MAX_VALUE;
        }
        if (skipsWaits && !live.isEmpty() && dueMillis.size() == byKey.size()) {
            return 0;
        }
        return live.isEmpty() ? Long.MAX_VALUE : Math.max(0, readyTime(live.first()) - System.nanoTime());
    }

    Optional<Delivery> take() {
        if (nanosUntilNext() > 0) {
            return Optional.empty();
        }
        Awaited next = recorded.isEmpty() ? live.first() : recorded.first();
        lastMillis = Math.max(lastMillis, timeOf(next));
        forget(next);
        Event event = new Event(next.key(), lastMillis);
        boolean isReplay = isCatchingUp();
        if (!isReplay) {
            delivered.add(event);
        } else if (!delivered.get(position).equals(event)) {
            throw new DivergedException();
        }
        position++;
        return Optional.of(new Delivery(next.id(), event, isReplay));
    }

    /**
     * The next event, if it can be decided before the script has seen the last. That is an answer that is ready, where no
     * recorded order or held clock has a say.
     */
    Optional<Delivery> takeFreshAnswer() {
        boolean isNext = precedents.isEmpty()
                && !host.holdsClock()
                && !live.isEmpty()
                && !dueMillis.containsKey(live.first().key());
        return isNext ? take() : Optional.empty();
    }

    private long timeOf(Awaited event) {
        Precedent precedent = precedents.get(event.key());
        if (precedent != null) {
            return precedent.epochMillis();
        }
        return host.holdsClock() ? dueMillis.getOrDefault(event.key(), clockMillis()) : System.currentTimeMillis();
    }

    private long clockMillis() {
        return Math.max(lastMillis, startMillis);
    }

    private void await(Awaited awaited) {
        byKey.put(awaited.key(), awaited);
        byId.put(awaited.id(), awaited);
        if (hasPrecedent(awaited.key())) {
            recorded.add(awaited);
        } else if (readyAt.containsKey(awaited.key())) {
            live.add(awaited);
        }
    }

    private void forget(Awaited awaited) {
        byKey.remove(awaited.key());
        byId.remove(awaited.id());
        dueMillis.remove(awaited.key());
        (hasPrecedent(awaited.key()) ? recorded : live).remove(awaited);
    }

    private int rank(Awaited awaited) {
        Precedent precedent = precedents.get(awaited.key());
        return precedent == null ? Integer.MAX_VALUE : precedent.rank();
    }

    private long readyTime(Awaited awaited) {
        return readyAt.getOrDefault(awaited.key(), Long.MAX_VALUE);
    }

    /** A script that was started again did not do what it did the first time. */
    static final class DivergedException extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
