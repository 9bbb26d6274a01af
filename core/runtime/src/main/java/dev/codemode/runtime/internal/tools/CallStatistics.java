package dev.codemode.runtime.internal.tools;

import dev.codemode.runtime.internal.settings.Identity;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** How the calls to each server, and the tests of it, have fared since this process started. */
public final class CallStatistics {
    record Calls(long count, long unanswered, Duration total) {}

    /** A call or a test. The problem is why it got no answer, or is empty. */
    record Contact(Instant at, String problem, Duration took) {}

    /** What is known of one server. */
    record Contacts(Calls calls, Contact latest, Optional<Contact> lastFailure, Optional<Contact> lastTest) {
        private Contacts followedBy(Contacts next) {
            return new Contacts(
                    new Calls(
                            calls.count + next.calls.count,
                            calls.unanswered + next.calls.unanswered,
                            calls.total.plus(next.calls.total)),
                    next.latest,
                    next.lastFailure.or(this::lastFailure),
                    next.lastTest.or(this::lastTest));
        }
    }

    /** Is told of each call that was sent. */
    public interface Listener {
        void callEnded(String server, boolean answered, Duration took);
    }

    private final Listener listener;
    private final InstantSource clock;
    private final Map<String, Contacts> byServer = new ConcurrentHashMap<>();

    public CallStatistics(Listener listener, InstantSource clock) {
        this.listener = listener;
        this.clock = clock;
    }

    /** The user is empty unless the server is one that each user has to themselves. */
    public void callEnded(String server, String user, String problem, Duration took) {
        Contact call = new Contact(clock.instant(), problem, took);
        add(server, user, new Calls(1, problem.isEmpty() ? 0 : 1, took), call, Optional.empty());
        listener.callEnded(server, problem.isEmpty(), took);
    }

    void testEnded(String server, String user, String problem, Duration took) {
        Contact test = new Contact(clock.instant(), problem, took);
        add(server, user, new Calls(0, 0, Duration.ZERO), test, Optional.of(test));
    }

    Optional<Contacts> of(String server, String user) {
        return Optional.ofNullable(byServer.get(Identity.qualify(user, server)));
    }

    private void add(String server, String user, Calls calls, Contact contact, Optional<Contact> test) {
        Optional<Contact> failure =
                Optional.of(contact).filter(_ -> !contact.problem().isEmpty());
        byServer.merge(
                Identity.qualify(user, server), new Contacts(calls, contact, failure, test), Contacts::followedBy);
    }
}
