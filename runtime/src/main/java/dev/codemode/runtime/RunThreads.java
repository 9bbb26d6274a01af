package dev.codemode.runtime;

import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The threads that are in a run, so that closing the gateway can cancel them and let them finish their journals. */
final class RunThreads {
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Set<Thread> running = new HashSet<>();
    private boolean closed;

    synchronized void enter() throws Refusal {
        if (closed) {
            throw new Refusal(ErrorCode.CANCELLED, "The gateway is shutting down", "");
        }
        running.add(Thread.currentThread());
    }

    synchronized void leave() {
        running.remove(Thread.currentThread());
        notifyAll();
    }

    synchronized void cancelAll() {
        closed = true;
        running.forEach(Thread::interrupt);
        long deadline = System.nanoTime() + GRACE.toNanos();
        try {
            while (!running.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
