package dev.codemode.runtime.internal.jobs;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.settings.Trigger;
import dev.codemode.runtime.internal.storage.NodeRegistry;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** A node's work on the timed triggers: it keeps an alarm set for each, and queues a job when one rings. */
public record TriggerScheduler(
        Database database, List<Trigger> triggers, JobQueue queue, NodeRegistry nodes, InstantSource clock) {
    static final String ALARM = "trigger";

    /** How often a node is to see to the alarms. */
    static final Duration UPKEEP = Duration.ofSeconds(1);

    private static final System.Logger LOG = System.getLogger(TriggerScheduler.class.getName());

    /** While nodes are restarted one by one, another may know a trigger that this one does not. */
    private static final Duration FOREIGN_TRIGGER_PATIENCE = Duration.ofMinutes(1);

    private static final int ABOVE_ALL_JOBS = 101;

    /** A changed schedule has a new alarm. */
    static String alarmOf(Trigger trigger) {
        return trigger.name() + " " + trigger.cause().describe();
    }

    /** The job is keyed by the time that was due, so an alarm that rings twice makes one. */
    Optional<Instant> fire(String alarm, Instant time) {

        for (Trigger trigger : triggers) {
            if (trigger.cause() instanceof Trigger.Timed timed
                    && alarmOf(trigger).equals(alarm)) {
                if (!database.read(sql -> TriggerPauses.isPaused(sql, trigger) || isBehind(sql, trigger))) {
                    var _ = queue.submit(JobOrder.of(trigger, Json.object(), String.valueOf(time.toEpochMilli()), 0));
                }
                return Optional.of(timed.next(time, clock.instant()));
            }
        }
        LockSupport.parkNanos(UPKEEP.toNanos());
        boolean isWanted = nodes.alive().size() > 1 && clock.instant().isBefore(time.plus(FOREIGN_TRIGGER_PATIENCE));
        return isWanted ? Optional.of(time) : Optional.empty();
    }

    /** Sets the alarms that were not set before, and returns those that are set now. */
    List<String> setAlarms(List<String> setBefore) {

        Instant now = Instant.ofEpochMilli(clock.millis());
        try {
            for (Trigger trigger : triggers) {
                if (trigger.cause() instanceof Trigger.Timed timed && !setBefore.contains(alarmOf(trigger))) {
                    database.send(sql -> Alarms.set(
                            sql, new Alarms.Alarm(ALARM, alarmOf(trigger), timed.next(now, now), ABOVE_ALL_JOBS)));
                }
            }
            return triggers.stream().map(TriggerScheduler::alarmOf).toList();
        } catch (RuntimeException e) {
            LOG.log(WARNING, "cannot schedule the triggers: {0}", e.getMessage());
            return List.of();
        }
    }

    /** Jobs must not pile up behind one that has yet to get its turn. */
    private boolean isBehind(Sql sql, Trigger trigger) {
        return sql.number(
                        "select count(*) from jobs where state = 'QUEUED' and owner = ? and trigger_name = ? and attempts = 0 and due_at < ?",
                        trigger.user().name(),
                        trigger.name(),
                        clock.millis())
                > 0;
    }
}
