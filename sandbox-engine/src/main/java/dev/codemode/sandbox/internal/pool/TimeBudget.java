package dev.codemode.sandbox.internal.pool;

import java.util.concurrent.TimeUnit;

/** What is left of a run's timeout. Time spent starting a worker, replaying or waiting for a person is not charged. */
final class TimeBudget {
    private long remainingNanos;
    private long remainingAtCheckpoint;
    private long lastTick = System.nanoTime();

    TimeBudget(long millis) {
        remainingNanos = TimeUnit.MILLISECONDS.toNanos(millis);
        remainingAtCheckpoint = remainingNanos;
    }

    /** Accounts for the time since the last tick. */
    void tick(boolean charged) {
        long now = System.nanoTime();
        remainingNanos -= charged ? now - lastTick : 0;
        lastTick = now;
    }

    void checkpoint() {
        remainingAtCheckpoint = remainingNanos;
    }

    /** Gives back the time since the checkpoint, for work that has to be done again. */
    void refund() {
        remainingNanos = remainingAtCheckpoint;
    }

    long remainingNanos() {
        return remainingNanos;
    }

    boolean isSpent() {
        return remainingNanos <= 0;
    }
}
