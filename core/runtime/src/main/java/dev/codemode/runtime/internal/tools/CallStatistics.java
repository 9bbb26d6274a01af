package dev.codemode.runtime.internal.tools;

import dev.codemode.runtime.internal.settings.Identity;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** How the calls to each server have fared since this process started. */
public final class CallStatistics {
    /** The problem is why the latest call got no answer, or is empty. */
    record Calls(long count, long unanswered, Duration total, String problem) {}

    /** Is told of each call that was sent. */
    public interface Listener {
        void callEnded(String server, boolean answered, Duration took);
    }

    private final Listener listener;
    private final Map<String, Calls> byServer = new ConcurrentHashMap<>();

    public CallStatistics(Listener listener) {
        this.listener = listener;
    }

    /** The user is empty unless the server is one that each user has to themselves. */
    public void callEnded(String server, String user, String problem, Duration took) {
        byServer.merge(
                Identity.qualify(user, server),
                new Calls(1, problem.isEmpty() ? 0 : 1, took, problem),
                (all, last) ->
                        new Calls(all.count + 1, all.unanswered + last.unanswered, all.total.plus(took), problem));
        listener.callEnded(server, problem.isEmpty(), took);
    }

    Optional<Calls> callsTo(String server, String user) {
        return Optional.ofNullable(byServer.get(Identity.qualify(user, server)));
    }
}
