package dev.codemode.connectors.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A process with its descendants, none of which outlives the gateway. */
final class ProcessTree {
    private static final Duration GRACE = Duration.ofMillis(500);

    private final Process process;
    private final Set<ProcessHandle> members = ConcurrentHashMap.newKeySet();

    ProcessTree(Process process) {
        this.process = process;
        add(process.toHandle());
    }

    Process process() {
        return process;
    }

    /** Once the process has died, its children can no longer be found through it. */
    void noteDescendants() {
        process.descendants().forEach(this::add);
    }

    /** Gives the process this long to end by itself; then terminates, and at last kills, all that is left. */
    void end(Duration patience) {
        try {
            process.waitFor(patience);
            members.forEach(ProcessHandle::destroy);
            long deadline = System.nanoTime() + GRACE.toNanos();
            while (members.stream().anyMatch(ProcessHandle::isAlive) && deadline - System.nanoTime() > 0) {
                MILLISECONDS.sleep(10);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            members.forEach(ProcessHandle::destroyForcibly);
            members.forEach(OrphanReaper::forget);
        }
    }

    private void add(ProcessHandle member) {
        if (members.add(member)) {
            OrphanReaper.watch(member);
        }
    }
}
