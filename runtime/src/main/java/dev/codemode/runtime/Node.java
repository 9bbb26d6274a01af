package dev.codemode.runtime;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/** This process's part in the queue: it runs jobs and fires timed triggers, in turns with any other node. */
public final class Node implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Node.class.getName());
    private static final Duration UPKEEP = Duration.ofSeconds(1);

    /** While nodes are restarted one by one, another may know a trigger that this one does not. */
    private static final Duration FOREIGN_TRIGGER_PATIENCE = Duration.ofMinutes(1);

    /** An alarm that another node has dropped for a foreign one is set again within this time. */
    private static final int UPKEEPS_PER_RENEWAL = 30;

    private static final int ABOVE_ALL_JOBS = 101;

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
        this.alarms = new Alarms(
                database,
                id,
                Map.of(JobQueue.ALARM, this::runJob, Triggers.ALARM, this::fire),
                services.settings().queue().concurrency());
        services.foundation().vitals().onJobQueued(alarms::look);
        Thread.ofVirtual().name("triggers").start(this::keepAlarmsSet);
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

    /** The job is keyed by the time that was due, so an alarm that rings twice makes one. */
    private Optional<Instant> fire(String alarm, Instant time) {
        Services services = codemode.services();
        for (Trigger trigger : services.settings().queue().triggers()) {
            if (trigger.cause() instanceof Trigger.Timed timed
                    && Triggers.alarmOf(trigger).equals(alarm)) {
                if (!services.database().read(sql -> Triggers.isPaused(sql, trigger) || isBehind(sql, trigger))) {
                    var _ = Jobs.add(
                            services,
                            JobQueue.Order.of(trigger, Json.object(), String.valueOf(time.toEpochMilli()), 0));
                }
                return Optional.of(timed.next(time, Instant.now()));
            }
        }
        LockSupport.parkNanos(UPKEEP.toNanos());
        boolean isWanted =
                alive(services.database()).size() > 1 && Instant.now().isBefore(time.plus(FOREIGN_TRIGGER_PATIENCE));
        return isWanted ? Optional.of(time) : Optional.empty();
    }

    /** Jobs must not pile up behind one that has yet to get its turn. */
    private static boolean isBehind(Sql sql, Trigger trigger) {
        return sql.number(
                        "select count(*) from jobs where state = 'QUEUED' and owner = ? and trigger_name = ? and attempts = 0 and due_at < ?",
                        trigger.user().name(),
                        trigger.name(),
                        System.currentTimeMillis())
                > 0;
    }

    private void keepAlarmsSet() {
        List<String> set = List.of();
        try {
            for (int round = 1; round == 1 || !stopping.await(UPKEEP.toMillis(), MILLISECONDS); round++) {
                set = setAlarms(round % UPKEEPS_PER_RENEWAL == 0 ? List.of() : set);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns those that are set now. */
    private List<String> setAlarms(List<String> setBefore) {
        Services services = codemode.services();
        List<Trigger> triggers = services.settings().queue().triggers();
        Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
        try {
            for (Trigger trigger : triggers) {
                if (trigger.cause() instanceof Trigger.Timed timed && !setBefore.contains(Triggers.alarmOf(trigger))) {
                    services.database()
                            .change(sql -> Alarms.set(
                                    sql,
                                    new Alarms.Alarm(
                                            Triggers.ALARM,
                                            Triggers.alarmOf(trigger),
                                            timed.next(now, now),
                                            ABOVE_ALL_JOBS)));
                }
            }
            return triggers.stream().map(Triggers::alarmOf).toList();
        } catch (RuntimeException e) {
            LOG.log(WARNING, "cannot schedule the triggers: {0}", e.getMessage());
            return List.of();
        }
    }
}
