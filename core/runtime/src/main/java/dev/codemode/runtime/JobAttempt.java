package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** One try at a job. Every try belongs to one chain of runs, so each carries on where the last one stopped. */
final class JobAttempt {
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

    private final Codemode codemode;
    private final Services services;
    private final String id;
    private volatile boolean abandoned;

    JobAttempt(Codemode codemode, String id) {
        this.codemode = codemode;
        this.services = codemode.services();
        this.id = id;
    }

    /** Ends the try early, and leaves the job for another node or a later start. */
    void abandon() {
        abandoned = true;
    }

    /** Returns when the job is to be looked at again, if it is. */
    Optional<Instant> make() {
        Optional<Locks.Held> lock = services.database().locks().tryLock(id);
        if (lock.isEmpty()) {
            return Optional.of(Instant.now().plus(SOON));
        }
        try (Locks.Held _ = lock.get()) {
            Optional<Job> job = services.database().write(sql -> claim(new JobQueue(services, sql)));
            return switch (job.map(Job::state).orElse(Job.State.CANCELLED)) {
                case RUNNING -> run(job.orElseThrow());
                case QUEUED -> job.map(Job::dueAt);
                default -> Optional.empty();
            };
        }
    }

    /** Nobody else holds the job's lock, so if it is running, its node has died. */
    private Optional<Job> claim(JobQueue queue) {
        queue.find(id).ifPresent(job -> {
            boolean wasLost = job.state() == Job.State.RUNNING;
            if (wasLost && job.losses() >= MAX_LOSSES) {
                queue.set(job, Job.State.DEAD);
                // If no attempt has ended, the first run stands for them, and that has its chain's id.
                String run = job.run().isEmpty() ? job.chain() : job.run();
                new FollowUps(services.as(job.user()), queue.sql(), job.chain(), run)
                        .afterFailure(
                                job.snippet(),
                                ErrorCode.INTERNAL.name(),
                                "The job was under way each time that %d nodes died".formatted(job.losses() + 1));
            } else if (wasLost
                    || (job.state() == Job.State.QUEUED && !job.dueAt().isAfter(Instant.now()))) {
                queue.sql()
                        .update(
                                "update jobs set state = 'RUNNING', attempts = attempts + 1, losses = losses + ? where id = ?",
                                wasLost,
                                id);
            }
        });
        return queue.find(id);
    }

    private Optional<Instant> run(Job job) {
        JsonNode argument = Json.parse(services.database().read(sql -> new JobQueue(services, sql).argumentJson(job)));
        RunRequest request = Snippets.request(job.snippet())
                .withArgument(argument)
                .withSession("jobs")
                .withKey(id);
        CompletableFuture<Reply> reply = new CompletableFuture<>();
        Thread runner = Thread.startVirtualThread(() -> {
            try {
                reply.complete(codemode.as(job.user()).run(request));
            } catch (RuntimeException | Error e) {
                reply.complete(new Runner(services).refuse(new Failure(ErrorCode.INTERNAL, e.toString())));
            }
        });
        watch(runner, job);
        Reply outcome = reply.join();
        return services.database().write(sql -> settle(new JobQueue(services, sql), job, outcome));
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
            return services.database()
                    .read(sql -> new JobQueue(services, sql).find(id))
                    .filter(now -> now.state() == Job.State.RUNNING && now.attempts() == job.attempts())
                    .isEmpty();
        } catch (StoreException _) {
            return false;
        }
    }

    private Optional<Instant> settle(JobQueue queue, Job job, Reply reply) {
        Optional<Job> now = queue.find(id).filter(stored -> stored.attempts() == job.attempts());
        if (now.isEmpty()) {
            return Optional.empty();
        }
        record(queue.sql(), job, reply);
        if (now.get().state() != Job.State.RUNNING && !reply.ok()) {
            return Optional.empty();
        }
        ErrorCode code = reply.errorCode().orElse(null);
        if (code == null || code == ErrorCode.APPROVAL_REQUIRED) {
            queue.set(job, reply.ok() ? Job.State.DONE : Job.State.WAITING);
            return reply.ok() || Approvals.isWaiting(queue.sql(), reply.run())
                    ? Optional.empty()
                    : again(queue, job, 0);
        }
        if (code == ErrorCode.BUSY || code == ErrorCode.CANCELLED) {
            return again(queue, job, SOON.toMillis());
        }
        queue.sql().update("update jobs set failures = failures + 1 where id = ?", id);
        if (PASSING.contains(code) && job.failures() < job.options().retries()) {
            return again(queue, job, job.options().pauseAfter(job.failures() + 1));
        }
        boolean isUnknown = reply.json()
                .path("calls")
                .valueStream()
                .anyMatch(call -> Json.text(call.path("state")).equals("unknown"));
        queue.set(job, isUnknown ? Job.State.UNKNOWN : Job.State.DEAD);
        new FollowUps(services.as(job.user()), queue.sql(), job.chain(), reply.run())
                .afterFailure(job.snippet(), code.name(), Json.text(reply.json().at("/error/message")));
        return Optional.empty();
    }

    /** The reply counts towards the journal's size, and goes when its chain does. */
    private void record(Sql sql, Job job, Reply reply) {
        String json = services.secrets().seal(Json.write(reply.withMediaInline()));
        sql.update(
                "update jobs set run = ?, error_code = ?, reply = ? where id = ?",
                reply.run(),
                reply.errorCode().map(ErrorCode::name).orElse(""),
                json,
                id);
        sql.update("update families set bytes = bytes + ? where id = ?", json.length(), job.chain());
    }

    private static Optional<Instant> again(JobQueue queue, Job job, long pauseMs) {
        Instant due = Instant.now().plusMillis(pauseMs);
        queue.putOff(job, due);
        return Optional.of(due);
    }
}
