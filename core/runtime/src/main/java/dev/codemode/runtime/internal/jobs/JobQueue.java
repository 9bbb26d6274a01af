package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.settings.JobSettings;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.UUID;

/**
 * The stored jobs. Each that is queued has an alarm, set in the same transaction.
 *
 * @param maxQueued how many may wait for one user
 * @param maxAge how long one that has ended is kept
 */
public record JobQueue(
        Database database, Secrets secrets, int maxQueued, Duration maxAge, JobSignal signal, InstantSource clock)
        implements Approvals.Listener {
    public static final String ALARM = "job";

    /** Triggers that set each other off through scripts cannot be seen in the configuration. */
    private static final int MAX_DEPTH = 8;

    /** Like {@link #add}, in a transaction of its own. Returns once the job is on disk. */
    Job submit(JobOrder order) {
        Job job = database.commitDurably(sql -> {
            sql.lock("jobs of " + order.user().name());
            return add(sql, order);
        });
        signal.jobQueued();
        return job;
    }

    /** A job that has waited for approval goes on. */
    @Override
    public void onDecided(Sql sql, String chain) {
        ofChain(sql, chain).filter(job -> job.state() == Job.State.WAITING).ifPresent(job -> revive(sql, job));
    }

    Optional<Job> find(Sql sql, String id) {
        return sql.first(Job.SELECT + "where id = ?", Job::read, id);
    }

    /** Whoever changes a job, or decides on its calls, locks its chain first. */
    Optional<Job> findLocked(Sql sql, String id) {
        return find(sql, id).flatMap(job -> {
            sql.lock(job.chain());
            return find(sql, id);
        });
    }

    /** Drops the jobs that ended too long ago. */
    public void sweep() {
        database.send(sql -> sql.queue("delete from jobs where ended_at < ?", clock.millis() - maxAge.toMillis()));
    }

    Optional<Job> ofChain(Sql sql, String chain) {
        return sql.first(Job.SELECT + "where family = ?", Job::read, chain);
    }

    String argumentJson(Sql sql, Job job) {
        return text(sql, "select argument from jobs where id = ?", job);
    }

    /** Empty until an attempt has ended. */
    String replyJson(Sql sql, Job job) {
        return text(sql, "select reply from jobs where id = ?", job);
    }

    /** Returns the job, which may be one that an earlier order with the same key made. */
    Job add(Sql sql, JobOrder order) {
        Optional<Job> earlier = find(sql, order.id());
        if (earlier.isPresent()) {
            return earlier.get();
        }

        if (sql.number(
                        "select count(*) from jobs where state = 'QUEUED' and owner = ?",
                        order.user().name())
                >= maxQueued) {
            throw RequestException.queueFull("%d jobs are queued already (jobs.maxQueued)".formatted(maxQueued));
        }
        if (order.depth() > MAX_DEPTH) {
            throw RequestException.queueFull("over %d jobs have set each other off in a row".formatted(MAX_DEPTH));
        }
        long now = clock.millis();

        JobSettings options = order.options();
        sql.queue(
                """
                insert into jobs (id, family, owner, role, snippet, trigger_name, depth, priority, retries, backoff_ms,
                                  state, created_at, due_at, argument)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'QUEUED', ?, ?, ?) on conflict do nothing
                """,
                order.id(),
                RunIds.forKey(order.user(), order.id()),
                order.user().name(),
                order.user().role(),
                order.snippet(),
                order.trigger(),
                order.depth(),
                options.priority(),
                options.retries(),
                options.backoffMs(),
                now,
                now + options.delayMs(),
                secrets.seal(Json.write(order.argument())));
        Job job = find(sql, order.id()).orElseThrow();
        setAlarm(sql, job, job.dueAt());
        return job;
    }

    /** Queues a job that is not queued, to be run at once. */
    void revive(Sql sql, Job job) {
        Instant now = clock.instant();
        putOff(sql, job, now);
        setAlarm(sql, job, now);
    }

    /** For a job whose alarm will ring again. */
    void putOff(Sql sql, Job job, Instant until) {
        sql.queue(
                "update jobs set state = 'QUEUED', due_at = ?, ended_at = null where id = ?",
                until.toEpochMilli(),
                job.id());
    }

    void set(Sql sql, Job job, Job.State state) {
        sql.queue(
                "update jobs set state = ?, ended_at = ? where id = ?",
                state,
                state.hasEnded() ? clock.millis() : null,
                job.id());
    }

    /** The reply counts towards the journal's size, and goes when its chain does. */
    void recordReply(Sql sql, Job job, RunReply reply) {
        String json = secrets.seal(Json.write(reply.withMediaInline()));
        sql.queue(
                "update jobs set run = ?, error_code = ?, reply = ? where id = ?",
                reply.run(),
                reply.errorCode().map(ErrorCode::name).orElse(""),
                json,
                job.id());
        Journal.addBytes(sql, job.chain(), json.length());
    }

    static String jobOf(String alarm) {
        return alarm.substring(0, alarm.indexOf('/'));
    }

    /** A new one each time, since the last may be just about to be removed. One too many does no harm. */
    private static void setAlarm(Sql sql, Job job, Instant time) {
        Alarms.set(
                sql,
                new Alarms.Alarm(
                        ALARM,
                        job.id() + "/" + UUID.randomUUID(),
                        time,
                        job.options().priority()));
    }

    private String text(Sql sql, String query, Job job) {
        return secrets.unseal(
                sql.first(query, row -> row.getString(1), job.id()).orElseThrow());
    }
}
