package dev.codemode.runtime.internal.jobs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.runtime.internal.storage.NodeRegistry;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.function.Supplier;

/** This process's part in the queue: it runs jobs and fires timed triggers, in turns with any other node. */
public final class QueueNode implements AutoCloseable {
    /** An alarm that another node has dropped for a foreign one is set again within this time. */
    private static final int UPKEEPS_PER_RENEWAL = 30;

    private final String id = "n_" + UUID.randomUUID().toString().substring(0, 8);
    private final Function<String, JobAttempt> attemptAt;
    private final Supplier<TriggerScheduler> scheduler;
    private final Runnable upkeep;
    private final Locks.Held alive;
    private final Set<JobAttempt> attempts = ConcurrentHashMap.newKeySet();
    private final Alarms alarms;
    private final CountDownLatch stopping = new CountDownLatch(1);

    /** Starts at once. The attempts and the scheduler are asked for anew each time, so that they follow the configuration.
     * The upkeep is called each second, and must not block. */
    public QueueNode(
            Database database,
            NodeRegistry nodes,
            JobSignal signal,
            int concurrency,
            Function<String, JobAttempt> attemptAt,
            Supplier<TriggerScheduler> scheduler,
            Runnable upkeep) {
        this.upkeep = upkeep;
        this.attemptAt = attemptAt;
        this.scheduler = scheduler;
        this.alive = nodes.join(id);
        this.alarms = new Alarms(
                database,
                id,
                Map.of(
                        JobQueue.ALARM,
                        this::runJob,
                        TriggerScheduler.ALARM,
                        (alarm, time) -> scheduler.get().fire(alarm, time)),
                concurrency);
        signal.listen(alarms::look);
        Thread.ofVirtual().name("triggers").start(this::keepAlarmsSet);
    }

    public String id() {
        return id;
    }

    /** Takes no more work. */
    public void retire() {
        stopping.countDown();
        alarms.pause();
    }

    public boolean isBusy() {
        return !attempts.isEmpty();
    }

    /** Jobs that are still running are stopped, and queued to be resumed. */
    @Override
    public void close() {
        retire();
        attempts.forEach(JobAttempt::abandon);
        alarms.close();
        alive.close();
    }

    private Optional<Instant> runJob(String alarm, Instant time) {
        JobAttempt attempt = attemptAt.apply(JobQueue.jobOf(alarm));
        attempts.add(attempt);
        try {
            return stopping.getCount() == 0 ? Optional.of(time) : attempt.make();
        } finally {
            attempts.remove(attempt);
        }
    }

    private void keepAlarmsSet() {
        List<String> set = List.of();
        try {
            for (int round = 1;
                    round == 1 || !stopping.await(TriggerScheduler.UPKEEP.toMillis(), MILLISECONDS);
                    round++) {
                set = scheduler.get().setAlarms(round % UPKEEPS_PER_RENEWAL == 0 ? List.of() : set);
                upkeep.run();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
