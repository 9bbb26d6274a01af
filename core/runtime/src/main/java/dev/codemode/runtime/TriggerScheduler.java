package dev.codemode.runtime;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.store.Alarms;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;

/** A node's work on the timed triggers: it keeps an alarm set for each, and queues a job when one rings. */
record TriggerScheduler(Codemode codemode) {
    private static final System.Logger LOG = System.getLogger(TriggerScheduler.class.getName());
    private static final Duration UPKEEP = Duration.ofSeconds(1);

    /** While nodes are restarted one by one, another may know a trigger that this one does not. */
    private static final Duration FOREIGN_TRIGGER_PATIENCE = Duration.ofMinutes(1);

    /** An alarm that another node has dropped for a foreign one is set again within this time. */
    private static final int UPKEEPS_PER_RENEWAL = 30;

    private static final int ABOVE_ALL_JOBS = 101;

    void keepAlarmsSetUntil(CountDownLatch stopping) {
        List<String> set = List.of();
        try {
            for (int round = 1; round == 1 || !stopping.await(UPKEEP.toMillis(), MILLISECONDS); round++) {
                set = setAlarms(round % UPKEEPS_PER_RENEWAL == 0 ? List.of() : set);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** The job is keyed by the time that was due, so an alarm that rings twice makes one. */
    Optional<Instant> fire(String alarm, Instant time) {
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
        boolean isWanted = Node.alive(services.database()).size() > 1
                && Instant.now().isBefore(time.plus(FOREIGN_TRIGGER_PATIENCE));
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
