package dev.codemode.runtime;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What this process has seen since it started, and those who want to hear of it. */
final class CallStatistics {
    /** @param problem why the latest call got no answer, or empty */
    record Calls(long count, long unanswered, Duration total, String problem) {}

    private final Monitor monitor;
    private final Map<String, Calls> byServer = new ConcurrentHashMap<>();
    private volatile Runnable onJobQueued = () -> {};

    CallStatistics(Monitor monitor) {
        this.monitor = monitor;
    }

    Monitor monitor() {
        return monitor;
    }

    void callEnded(String server, String problem, Duration took) {
        byServer.merge(
                server,
                new Calls(1, problem.isEmpty() ? 0 : 1, took, problem),
                (all, last) ->
                        new Calls(all.count + 1, all.unanswered + last.unanswered, all.total.plus(took), problem));
        monitor.callEnded(server, problem.isEmpty(), took);
    }

    Optional<Calls> callsTo(String server) {
        return Optional.ofNullable(byServer.get(server));
    }

    void onJobQueued(Runnable listener) {
        onJobQueued = listener;
    }

    void jobQueued() {
        onJobQueued.run();
    }
}
