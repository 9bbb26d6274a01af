package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limits;
import java.time.ZoneId;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Makes contexts ahead, so that a run need not wait for one. */
final class Stages {
    /** Enough for a burst of runs. Each takes some 300 KB of the heap. */
    private static final int AHEAD = 8;

    private final Guests guests;
    private final Limits limits;
    private final BlockingQueue<Stage> ready = new ArrayBlockingQueue<>(AHEAD);
    private final Lock preparing = new ReentrantLock(true);
    private volatile String timeZone = ZoneId.systemDefault().getId();

    Stages(Guests guests, Limits limits) {
        this.guests = guests;
        this.limits = limits;
    }

    Stage take(String wanted) {
        timeZone = wanted;
        for (Stage stage = ready.poll(); stage != null; stage = ready.poll()) {
            if (stage.timeZone().equals(wanted)) {
                return stage;
            }
            stage.context().close();
        }
        // In a crowd, runs start one by one. Else their threads would starve the compiler, and every other worker.
        preparing.lock();
        try {
            return Stage.prepare(guests, limits, wanted);
        } finally {
            preparing.unlock();
        }
    }

    void keepReady() {
        try {
            while (true) {
                ready.put(Stage.prepare(guests, limits, timeZone));
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
