package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limits;
import java.time.ZoneId;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A queue of contexts that a background thread makes ahead, so that a run need not wait for one. */
final class ContextQueue {
    /** Enough for a burst of runs. Each takes some 300 KB of the heap. */
    private static final int AHEAD = 8;

    private final ContextFactory factory;
    private final Limits limits;
    private final BlockingQueue<PreparedContext> ready = new ArrayBlockingQueue<>(AHEAD);
    private final Lock preparing = new ReentrantLock(true);
    private volatile String timeZone = ZoneId.systemDefault().getId();

    ContextQueue(ContextFactory factory, Limits limits) {
        this.factory = factory;
        this.limits = limits;
    }

    PreparedContext take(String wanted) {
        timeZone = wanted;
        for (PreparedContext prepared = ready.poll(); prepared != null; prepared = ready.poll()) {
            if (prepared.timeZone().equals(wanted)) {
                return prepared;
            }
            prepared.context().close();
        }
        // In a crowd, runs start one by one. Else their threads would starve the compiler, and every other worker.
        preparing.lock();
        try {
            return PreparedContext.prepare(factory, limits, wanted);
        } finally {
            preparing.unlock();
        }
    }

    void keepReady() {
        try {
            while (true) {
                ready.put(PreparedContext.prepare(factory, limits, timeZone));
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
