package dev.codemode.runtime.internal.background;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.journal.BackgroundRecord;
import dev.codemode.runtime.internal.journal.BackgroundRecords;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.store.Locks;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * One user's runs that may outlast their request. A run whose process has died is resumed by the next process that is
 * asked about it, which repeats no write.
 */
public final class BackgroundRuns {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Others take a claim for an instant, to see whether it is free. */
    private static final Duration CLAIM_PATIENCE = Duration.ofSeconds(5);

    /** Past this, the run itself may be what brings its process down. */
    private static final int MAX_RESTARTS = 10;

    /** Keeps the gateway's servers and workers open for a thread. */
    public interface Holder {
        /** Returns what lets go of them. */
        Runnable hold();
    }

    private final BackgroundRecords records;
    private final LocalRuns local;
    private final Runner runner;
    private final Holder holder;
    private final Limits limits;
    private final BackgroundReplies replies;
    private final RunKeeper keeper;
    private final RemoteWaiters remote;

    public BackgroundRuns(BackgroundRecords records, LocalRuns local, Runner runner, Holder holder, Limits limits) {
        this.remote = new RemoteWaiters(runner.mailbox());
        this.records = records;
        this.local = local;
        this.runner = runner;
        this.holder = holder;
        this.limits = limits;
        this.replies = new BackgroundReplies(limits.get(Limit.OUTPUT_CHARS));
        this.keeper = new RunKeeper(records, local, runner, replies, runner.activeRuns()::isClosed);
    }

    /**
     * Starts the run, or finds the one that the spec asks after, and waits this long for it. With no wait at all, it is
     * stored even if it has ended. An interrupt cancels a run of which the caller has not been told yet.
     */
    public BackgroundReport run(RunSpec spec, Function<RunSpec, RunReply> how, Duration wait, Waiter waiter)
            throws InterruptedException {
        Optional<BackgroundRecord> earlier = Optional.ofNullable(spec.resume())
                .flatMap(records::latestInChainOf)
                .filter(stored -> asksAfter(spec, stored));
        if (earlier.isPresent()) {
            return await(earlier.get().id(), wait, waiter);
        }
        BackgroundRun run = new BackgroundRun(spec, how, new Waiters(waiter, remote), waiter.sees(), holder.hold());
        run.waiters().join(waiter);
        run.start();
        try {
            Optional<RunReply> reply = wait.isZero() ? Optional.empty() : run.awaitReply(wait);
            Optional<OpenRun> open = reply.isPresent() ? Optional.empty() : run.awaitOpening();
            run.waiters().leave(waiter);
            if (open.isEmpty()) {
                return new BackgroundReport(run.awaitReply(CLAIM_PATIENCE).orElseThrow(), Optional.empty(), false);
            }
            String id = open.get().run().id();
            store(open.get(), spec.inBackground().timeoutMs(limits), run);
            return stillRunning(find(id), Optional.of(run));
        } catch (InterruptedException | RuntimeException e) {
            run.cancel();
            throw e;
        }
    }

    /** Waits this long for a stored run. Its questions go to the waiter meanwhile. */
    public BackgroundReport await(String id, Duration wait, Waiter waiter) throws InterruptedException {
        long deadline = System.nanoTime() + wait.toNanos();
        while (true) {
            BackgroundReport report = look(id, waiter);
            Duration left = Duration.ofNanos(Math.min(POLL.toNanos(), deadline - System.nanoTime()));
            if (!report.reply().isRunning()) {
                records.noteCollected(id);
                return report;
            }
            waiter.sees().follow(id, report.reply().logs());
            attend(id, left, waiter);
            if (!left.isPositive()) {
                return report;
            }
        }
    }

    /** How a stored run stands now. The waiter is asked nothing, and only lends its abilities to a run that is restarted. */
    public BackgroundReport look(String id, Waiter waiter) throws InterruptedException {
        BackgroundRecord stored = find(id);
        if (!stored.hasEnded() && local.find(id).isEmpty() && carryOnIfInterrupted(id, waiter)) {
            stored = find(id);
        }
        return stored.hasEnded()
                ? new BackgroundReport(replies.read(stored.replyJson()), Optional.of(stored), false)
                : stillRunning(stored, local.find(id));
    }

    /** Returns the id of the background run that is in the chain of this one. It is asked to stop, unless it has ended. */
    public String cancel(String run) {
        String id = records.latestInChainOf(run)
                .or(() -> records.find(run))
                .map(BackgroundRecord::id)
                .orElseThrow(() -> noSuchRun(run));
        records.requestCancellation(id);
        local.find(id).ifPresent(BackgroundRun::cancel);
        return id;
    }

    /** Carries on the session's runs whose process has died. */
    public void carryOn(String session, Waiter waiter) throws InterruptedException {
        for (BackgroundRecord stored : records.unfinishedIn(session)) {
            var _ = look(stored.id(), waiter);
        }
    }

    /**
     * Whether a resume only wants this run's reply. Once that has been given, resuming means what it does for any run: to
     * go on after an error or an approval, or to send the writes of a dry run.
     */
    private boolean asksAfter(RunSpec spec, BackgroundRecord stored) {
        Optional<String> code = Optional.ofNullable(spec.code()).filter(given -> !given.isBlank());
        boolean isSameScript = runner.starter()
                .journal()
                .run(stored.currentRun())
                .filter(run -> code.orElse(run.code()).equals(run.code())
                        && (spec.argument() == null
                                || Json.write(spec.argument()).equals(run.argumentJson())))
                .isPresent();
        // Asking whether a run has stopped must not start it again.
        boolean staysCancelled = stored.isCancelled() && code.isEmpty();
        return isSameScript
                && (!stored.isCollected()
                        || staysCancelled
                        || (!stored.dryRun() && replies.read(stored.replyJson()).ok()));
    }

    private void store(OpenRun open, long timeoutMs, BackgroundRun run) throws InterruptedException {
        Locks.Held claim = records.claim(open.run().id(), CLAIM_PATIENCE).orElseThrow();
        try {
            records.add(open, timeoutMs);
        } catch (StoreException e) {
            claim.close();
            throw e;
        }
        keeper.keep(open.run().id(), run, claim, holder.hold());
    }

    private void attend(String id, Duration time, Waiter waiter) throws InterruptedException {
        Optional<BackgroundRun> run = local.find(id);
        if (run.isEmpty()) {
            Thread.sleep(remote.lend(id, waiter) ? Waiters.SENDING : time);
            return;
        }
        run.get().waiters().join(waiter);
        try {
            run.get().awaitSettling(time);
        } finally {
            run.get().waiters().leave(waiter);
        }
    }

    /** Returns whether nobody had the run, so that its record may have changed. */
    private boolean carryOnIfInterrupted(String id, Waiter waiter) throws InterruptedException {
        Optional<Locks.Held> claim =
                runner.activeRuns().isClosed() ? Optional.empty() : records.claim(id, Duration.ZERO);
        if (claim.isEmpty()) {
            return false;
        }
        try {
            BackgroundRecord stored = find(id);
            Optional<Failure> obstacle = whyNotToCarryOn(stored);
            if (!stored.hasEnded() && obstacle.isEmpty()) {
                keeper.keep(id, restart(stored, waiter), claim.get(), holder.hold());
                return true;
            }
            if (!stored.hasEnded()) {
                records.end(
                        id,
                        replies.write(runner.replyInPlaceOf(id, obstacle.orElseThrow())
                                .orElseThrow(() -> noSuchRun(id))));
            }
        } catch (RuntimeException e) {
            claim.get().close();
            throw e;
        }
        claim.get().close();
        return true;
    }

    private BackgroundRun restart(BackgroundRecord stored, Waiter waiter) {
        String id = stored.id();
        records.noteRestart(id);
        RunSpec spec = RunSpec.resuming(id)
                .withSession(stored.session())
                .withDryRun(stored.dryRun())
                .withTimeoutMs(stored.timeoutMs());
        LiveRun live = new LiveRun(runner.redactor());
        live.follow(id, stored.logs());
        BackgroundRun run = new BackgroundRun(
                spec,
                resume -> runner.run(resume).withWarning(Interruption.remarkOn(id)),
                new Waiters(waiter, remote),
                live,
                holder.hold());
        run.start();
        return run;
    }

    private Optional<Failure> whyNotToCarryOn(BackgroundRecord stored) {
        if (stored.isCancelled()) {
            return Optional.of(new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        }
        return !records.isSuperseded(stored.id()) && stored.restarts() < MAX_RESTARTS
                ? Optional.empty()
                : Optional.of(Interruption.of(stored.id()));
    }

    private BackgroundReport stillRunning(BackgroundRecord stored, Optional<BackgroundRun> here) {
        return new BackgroundReport(
                replies.running(stored.id(), here.map(run -> run.live().logs()).orElse(stored.logs())),
                Optional.of(stored),
                here.map(run -> run.waiters().hasQuestion()).orElseGet(() -> remote.hasQuestion(stored.id())));
    }

    private BackgroundRecord find(String id) {
        return records.find(id).orElseThrow(() -> noSuchRun(id));
    }

    private static RequestException noSuchRun(String run) {
        return RequestException.notFound("there is no run " + run + " that was started with wait_ms or as a task");
    }
}
