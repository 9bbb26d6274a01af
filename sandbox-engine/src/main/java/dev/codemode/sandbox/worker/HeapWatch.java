package dev.codemode.sandbox.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.time.Duration;
import javax.management.NotificationEmitter;

/** Ends the worker when its heap is as good as full. Left alone, the collector can thrash for a minute first. */
final class HeapWatch {
    private static final double FULL = 0.95;

    /** News of a collection can take this long to arrive on a busy machine. */
    private static final Duration DELAY = Duration.ofMillis(500);

    private volatile long lastRunEnd = System.nanoTime() - DELAY.toNanos();

    void install() {
        // Of the heap's pools, only the old generation has a usage threshold.
        MemoryPoolMXBean old = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .findFirst()
                .orElseThrow();
        old.setCollectionUsageThreshold((long) (old.getUsage().getMax() * FULL));
        ((NotificationEmitter) ManagementFactory.getMemoryMXBean())
                .addNotificationListener((_, _) -> onFull(old), null, null);
    }

    void onRunEnd() {
        lastRunEnd = System.nanoTime();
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
