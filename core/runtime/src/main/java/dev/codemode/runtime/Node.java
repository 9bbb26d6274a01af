package dev.codemode.runtime;

import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** This process's part in the queue: it runs jobs and fires timed triggers, in turns with any other node. */
public final class Node implements AutoCloseable {
    private final Codemode codemode;
    private final String id = "n_" + UUID.randomUUID().toString().substring(0, 8);
    private final Locks.Held alive;
    private final Set<JobAttempt> attempts = ConcurrentHashMap.newKeySet();
    private final Alarms alarms;
    private final CountDownLatch stopping = new CountDownLatch(1);

    Node(Codemode codemode) {
        this.codemode = codemode;
        Services services = codemode.services();
        Database database = services.database();
        this.alive = database.locks().tryLock(id).orElseThrow();

        database.change(sql -> {
            all(sql).stream()
                    .filter(node -> !database.locks().isHeld(node))
                    .forEach(gone -> sql.update("delete from nodes where id = ?", gone));
            sql.update("insert into nodes values (?, ?)", id, System.currentTimeMillis());
        });
        TriggerScheduler schedule = new TriggerScheduler(codemode);
        this.alarms = new Alarms(
                database,
                id,
                Map.of(JobQueue.ALARM, this::runJob, Triggers.ALARM, schedule::fire),
                services.settings().queue().concurrency());
        services.foundation().statistics().onJobQueued(alarms::look);
        Thread.ofVirtual().name("triggers").start(() -> schedule.keepAlarmsSetUntil(stopping));
    }

    /** The ids of the nodes that are at work on this database. */
    static List<String> alive(Database database) {
        return database.read(Node::all).stream()
                .filter(database.locks()::isHeld)
                .toList();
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

    private static List<String> all(Sql sql) {
        return sql.list("select id from nodes order by started_at", row -> row.getString(1));
    }

    private Optional<Instant> runJob(String alarm, Instant time) {
        JobAttempt attempt = new JobAttempt(codemode, JobQueue.jobOf(alarm));
        attempts.add(attempt);
        try {
            return stopping.getCount() == 0 ? Optional.of(time) : attempt.make();
        } finally {
            attempts.remove(attempt);
        }
    }
}
