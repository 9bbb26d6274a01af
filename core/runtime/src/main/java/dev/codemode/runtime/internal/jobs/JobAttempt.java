package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.run.ReplyWriter;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** One try at a job. Every try belongs to one chain of runs, so each carries on where the last one stopped. */
public final class JobAttempt {
    public static final String SESSION = "jobs";

    private static final Duration SOON = Duration.ofSeconds(1);
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);

    /** A job that keeps being under way when nodes die may be what kills them. */
    private static final int MAX_LOSSES = 5;

    /** Another try cannot mend any other failure, or must wait for a person's judgement. */
    private static final Set<ErrorCode> PASSING = EnumSet.of(
            ErrorCode.SCRIPT_ERROR,
            ErrorCode.TOOL_ERROR,
            ErrorCode.TOOL_UNAVAILABLE,
            ErrorCode.TIMEOUT,
            ErrorCode.MEMORY_LIMIT,
            ErrorCode.LIMIT_EXCEEDED,
            ErrorCode.INTERNAL);

    /** Runs a script as a user, under the configuration as it is by then. */
    public interface Scripts {
        RunReply run(Identity user, RunSpec spec);
    }

    private final String id;
    private final Database database;
    private final JobQueue queue;
    private final FollowUps followUps;
    private final Scripts scripts;
    private final Redactor redactor;
    private final InstantSource clock;
    private volatile boolean abandoned;

    public JobAttempt(
            String id,
            Database database,
            JobQueue queue,
            FollowUps followUps,
            Scripts scripts,
            Redactor redactor,
            InstantSource clock) {
        this.id = id;
        this.database = database;
        this.queue = queue;
        this.followUps = followUps;
        this.scripts = scripts;
        this.redactor = redactor;
        this.clock = clock;
    }

    /** Ends the try early, and leaves the job for another node or a later start. */
    void abandon() {
        abandoned = true;
    }

    /** Returns when the job is to be looked at again, if it is. */
    Optional<Instant> make() {
        Optional<Locks.Held> lock = database.locks().tryLock(id);
        if (lock.isEmpty()) {
            return Optional.of(clock.instant().plus(SOON));
        }
        try (Locks.Held _ = lock.get()) {
            Optional<Job> job = database.commit(this::claim);
            return switch (job.map(Job::state).orElse(Job.State.CANCELLED)) {
                case RUNNING -> run(job.orElseThrow());
                case QUEUED -> job.map(Job::dueAt);
                default -> Optional.empty();
            };
        }
    }

    /** Nobody else holds the job's lock, so if it is running, its node has died. */
    private Optional<Job> claim(Sql sql) {
        queue.findLocked(sql, id).ifPresent(job -> {
            boolean wasLost = job.state() == Job.State.RUNNING;
            if (wasLost && job.losses() >= MAX_LOSSES) {
                queue.set(sql, job, Job.State.DEAD);
                // If no attempt has ended, the first run stands for them, and that has its chain's id.
                String run = job.run().isEmpty() ? job.chain() : job.run();
                followUps.afterFailure(
                        sql,
                        job,
                        run,
                        ErrorCode.INTERNAL,
                        "The job was under way each time that %d nodes died".formatted(job.losses() + 1));
            } else if (wasLost
                    || (job.state() == Job.State.QUEUED && !job.dueAt().isAfter(clock.instant()))) {
                sql.update(
                        "update jobs set state = 'RUNNING', attempts = attempts + 1, losses = losses + ? where id = ?",
                        wasLost,
                        id);
            }
        });
        return queue.find(sql, id);
    }

    private Optional<Instant> run(Job job) {
        JsonNode argument = Json.parse(database.peek(sql -> queue.argumentJson(sql, job)));
        RunSpec spec = RunSpec.ofSnippet(job.snippet())
                .withArgument(argument)
                .withSession(SESSION)
                .withKey(id);
        CompletableFuture<RunReply> reply = new CompletableFuture<>();
        Thread runner = Thread.startVirtualThread(() -> {
            try {
                reply.complete(scripts.run(job.user(), spec));
            } catch (RuntimeException | Error e) {
                reply.complete(
                        ReplyWriter.refusal(redactor, RunIds.newId(), new Failure(ErrorCode.INTERNAL, e.toString())));
            }
        });
        watch(runner, job);
        RunReply outcome = reply.join();
        return database.commit(sql -> settle(sql, job, outcome));
    }

    /** Any node may cancel the job, and says so only in the database. */
    private void watch(Thread runner, Job job) {
        try {
            while (!runner.join(LOOK_EVERY)) {
                if (abandoned || isTakenAway(job)) {
                    runner.interrupt();
                    return;
                }
            }
        } catch (InterruptedException _) {
            runner.interrupt();
        }
    }

    private boolean isTakenAway(Job job) {
        try {
            return database.peek(sql -> queue.find(sql, id))
                    .filter(now -> now.state() == Job.State.RUNNING && now.attempts() == job.attempts())
                    .isEmpty();
        } catch (StoreException _) {
            return false;
        }
    }

    private Optional<Instant> settle(Sql sql, Job job, RunReply reply) {
        sql.lock(job.chain());
        Optional<Job> now = queue.find(sql, id).filter(stored -> stored.attempts() == job.attempts());
        if (now.isEmpty()) {
            return Optional.empty();
        }
        queue.recordReply(sql, job, reply);
        if (now.get().state() != Job.State.RUNNING && !reply.ok()) {
            return Optional.empty();
        }
        ErrorCode code = reply.errorCode().orElse(null);
        if (code == null || code == ErrorCode.APPROVAL_REQUIRED) {
            queue.set(sql, job, reply.ok() ? Job.State.DONE : Job.State.WAITING);
            if (reply.ok()) {
                Journal.releaseKey(sql, job.chain());
            }
            return reply.ok() || Approvals.isWaiting(sql, reply.run()) ? Optional.empty() : again(sql, job, 0);
        }
        if (code == ErrorCode.BUSY || code == ErrorCode.CANCELLED) {
            return again(sql, job, SOON.toMillis());
        }
        sql.update("update jobs set failures = failures + 1 where id = ?", id);
        if (PASSING.contains(code) && job.failures() < job.options().retries()) {
            return again(sql, job, job.options().pauseAfter(job.failures() + 1));
        }
        boolean isUnknown = reply.json()
                .path("calls")
                .valueStream()
                .anyMatch(call -> Json.text(call.path("state")).equals("unknown"));
        queue.set(sql, job, isUnknown ? Job.State.UNKNOWN : Job.State.DEAD);
        followUps.afterFailure(
                sql, job, reply.run(), code, Json.text(reply.json().at("/error/message")));
        return Optional.empty();
    }

    private Optional<Instant> again(Sql sql, Job job, long pauseMs) {
        Instant due = clock.instant().plusMillis(pauseMs);
        queue.putOff(sql, job, due);
        return Optional.of(due);
    }
}
