package dev.codemode.sandbox.internal.pool;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** What is left of a run's timeout. Time spent starting a worker, replaying or waiting for a person is not charged. */
final class TimeBudget {
    private final AtomicLong remainingNanos = new AtomicLong();
    private long remainingAtCheckpoint;
    private volatile long lastTick = System.nanoTime();

    TimeBudget(long millis) {
        remainingAtCheckpoint = TimeUnit.MILLISECONDS.toNanos(millis);
        remainingNanos.set(remainingAtCheckpoint);
    }

    /** Accounts for the time since the last tick. */
    void tick(boolean charged) {
        long now = System.nanoTime();
        remainingNanos.addAndGet(charged ? lastTick - now : 0);
        lastTick = now;
    }

    void checkpoint() {
        remainingAtCheckpoint = remainingNanos.get();
    }

    /** Gives back the time since the checkpoint, for work that has to be done again. */
    void refund() {
        remainingNanos.set(remainingAtCheckpoint);
    }

    long remainingNanos() {
        return remainingNanos.get();
    }

    /** For other threads, which must know whether the time since the last tick is to be charged. */
    Duration left(boolean charged) {
        return Duration.ofNanos(remainingNanos.get() - (charged ? System.nanoTime() - lastTick : 0));
    }

    boolean isSpent() {
        return remainingNanos.get() <= 0;
    }
}
