package dev.codemode.runtime.internal.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The threads that are in a run, so that closing the gateway can cancel them and let them finish their journals. */
public final class ActiveRuns {
    private static final Duration GRACE = Duration.ofSeconds(5);

    /** A thread's entry in the set, which it leaves by closing this. */
    final class Registration implements AutoCloseable {
        private final Thread thread = Thread.currentThread();
        private final String user;

        private final String handle;
        private final boolean isBackground;
        private boolean isCancelled;

        private Registration(String user, String handle, boolean isBackground) {
            this.isBackground = isBackground;
            this.handle = handle;
            this.user = user;
        }

        @Override
        public void close() {
            leave(this);
        }
    }

    private final Set<Registration> running = new HashSet<>();
    private final Map<String, Integer> countsByUser = new HashMap<>();
    private boolean closed;

    synchronized Registration enter(Identity user, int usersLimit, RunSpec spec) throws Refusal {
        if (closed) {
            throw new Refusal(ErrorCode.CANCELLED, "The gateway is shutting down", "");
        }
        if (countsByUser.getOrDefault(user.name(), 0) >= usersLimit) {
            throw new Refusal(
                    ErrorCode.BUSY,
                    "You have %d runs under way already (http.concurrentRuns)".formatted(usersLimit),
                    "Try again when one has ended.");
        }
        Registration registration = new Registration(user.name(), spec.handle(), spec.isBackground());
        running.add(registration);
        countsByUser.merge(user.name(), 1, Integer::sum);
        return registration;
    }

    synchronized boolean cancel(Identity user, String handle) {
        return cancel(run -> !handle.isEmpty() && run.handle.equals(handle) && run.user.equals(user.name()));
    }

    synchronized void cancel(Thread thread) {
        var _ = cancel(run -> run.thread.equals(thread));
    }

    private boolean cancel(Predicate<Registration> isMeant) {
        List<Registration> named = running.stream().filter(isMeant).toList();
        for (Registration run : named) {
            if (!run.isCancelled) {
                run.isCancelled = true;
                run.thread.interrupt();
            }
        }
        return !named.isEmpty();
    }

    public synchronized boolean isEmpty() {
        return running.isEmpty();
    }

    public synchronized boolean isClosed() {
        return closed;
    }

    public synchronized boolean hasBackgroundRuns() {
        return running.stream().anyMatch(run -> run.isBackground);
    }

    /** Interrupts the runs that cannot outlast their request. */
    public synchronized void cancelForeground() {
        running.stream().filter(run -> !run.isBackground).forEach(run -> run.thread.interrupt());
    }

    /** Admits no more runs, interrupts those under way, and waits a short while for them to end. */
    public synchronized void cancelAll() {
        closed = true;
        running.forEach(registration -> registration.thread.interrupt());
        long deadline = System.nanoTime() + GRACE.toNanos();
        try {
            while (!running.isEmpty() && deadline - System.nanoTime() > 0) {
                NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void leave(Registration registration) {
        running.remove(registration);
        countsByUser.computeIfPresent(registration.user, (_, count) -> count == 1 ? null : count - 1);
        if (registration.isCancelled) {
            // The interrupt was meant for the run, and the thread has yet to deliver its reply.
            var _ = Thread.interrupted();
        }
        notifyAll();
    }
}
