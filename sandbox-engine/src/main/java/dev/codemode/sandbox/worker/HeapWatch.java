package dev.codemode.sandbox.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import javax.management.NotificationEmitter;

/**
 * Ends the worker when its heap is as good as full, since the collector can thrash for a minute first. Gives memory back
 * to the system when the worker is idle, since the collector never would.
 */
final class HeapWatch {
    private static final double FULL = 0.95;

    /** News of a collection can take this long to arrive on a busy machine. */
    private static final Duration DELAY = Duration.ofMillis(500);

    /** A collection stops the worker for some 50 ms, so it waits until a burst of runs seems to be over. */
    private static final Duration IDLE = Duration.ofSeconds(1);

    private final Semaphore runEnds = new Semaphore(0);
    private volatile long lastRunEnd = System.nanoTime() - DELAY.toNanos();

    /** Never returns. */
    void watch(BooleanSupplier isIdle) {
        // Of the heap's pools, only the old generation has a usage threshold.
        MemoryPoolMXBean old = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .findFirst()
                .orElseThrow();
        old.setCollectionUsageThreshold((long) (old.getUsage().getMax() * FULL));
        ((NotificationEmitter) ManagementFactory.getMemoryMXBean())
                .addNotificationListener((_, _) -> onFull(old), null, null);
        long usual = old.getUsage().getInit();
        while (true) {
            awaitPauseBetweenRuns();
            if (isIdle.getAsBoolean() && old.getUsage().getCommitted() > usual) {
                System.gc();
                usual = old.getUsage().getCommitted();
            }
        }
    }

    void onRunEnd() {
        lastRunEnd = System.nanoTime();
        runEnds.release();
    }

    private void awaitPauseBetweenRuns() {
        runEnds.acquireUninterruptibly();
        for (long left = IDLE.toNanos(); left > 0; left = lastRunEnd + IDLE.toNanos() - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        runEnds.drainPermits();
    }

    private void onFull(MemoryPoolMXBean old) {
        // The memory may have been that of a run that has ended since, and the next must not be blamed for it.
        if (System.nanoTime() - lastRunEnd < DELAY.toNanos()) {
            System.gc();
        }
        if (old.getUsage().getUsed() >= old.getCollectionUsageThreshold()) {
            Runtime.getRuntime().halt(WorkerMain.OUT_OF_MEMORY_STATUS);
        }
    }
}
