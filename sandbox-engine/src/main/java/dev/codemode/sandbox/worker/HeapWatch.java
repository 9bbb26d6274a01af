package dev.codemode.sandbox.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import javax.management.NotificationEmitter;

/** Ends the worker when its heap is as good as full. Left alone, the collector can thrash for a minute first. */
final class HeapWatch {
    private static final double FULL = 0.95;

    private HeapWatch() {}

    static void install() {
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            // Of the heap's pools, only the old generation has a usage threshold.
            if (pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported()) {
                pool.setCollectionUsageThreshold((long) (pool.getUsage().getMax() * FULL));
            }
        }
        ((NotificationEmitter) ManagementFactory.getMemoryMXBean())
                .addNotificationListener(
                        (_, _) -> Runtime.getRuntime().halt(WorkerMain.OUT_OF_MEMORY_STATUS), null, null);
    }
}
