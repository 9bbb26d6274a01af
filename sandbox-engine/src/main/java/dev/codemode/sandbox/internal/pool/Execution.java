package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Script;
import dev.codemode.sandbox.Syntax;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run, from start to end. It gets a worker for the script, replays the script on another if that one is lost or slower, and
 * then waits for the calls that are still unanswered.
 */
final class Execution {
    private static final int MAX_LOSSES = 8;
    private static final long DRAIN_POLL_MILLIS = 20;

    /** The busiest run probably filled the heap. It gets the warm spare, since it must fill another to be blamed. */
    private static final Duration BUSIEST_RUNS_HEAD_START = Duration.ofMillis(50);

    /** What lasts from one attempt to the next. The inbox lets one thread at a time touch it. */
    record State(
            Script script,
            boolean parseOnly,
            Host host,
            Limits limits,
            Inbox inbox,
            EventScheduler scheduler,
            Calls calls,
            TimeBudget budget) {}

    private final State state;
    private final WorkerPool pool;
    private final @Nullable String tenant;
    private final List<String> warnings = new ArrayList<>();
    private List<String> logs = List.of();
    private Syntax syntax = Syntax.UNKNOWN;
    private List<Outcome.SnippetUse> snippetUses = List.of();

    Execution(Script script, Host host, Limits limits, WorkerPool pool, @Nullable String tenant, boolean parseOnly) {
        Inbox inbox = new Inbox();
        Calls calls = new Calls(host, limits.get(Limit.MAX_CONCURRENT_CALLS), inbox::add);
        this.state = new State(
                script,
                parseOnly,
                host,
                limits,
                inbox,
                new EventScheduler(script, host),
                calls,
                new TimeBudget(script.timeoutMs()));
        this.pool = pool;
        this.tenant = tenant;
    }

    Outcome run() {
        state.host().onStart(() -> state.budget().left(!state.host().isWaitingForPerson()));
        Outcome.Ending ending;
        try {
            ending = attemptUntilEnded();
            if (!(ending instanceof Outcome.Failed(Failure failure, var _) && isRunaway(failure))) {
                awaitUnansweredCalls();
            }
        } catch (InterruptedException _) {
            ending = failed(ErrorCode.CANCELLED, "The run was cancelled");
        } catch (IOException e) {
            ending = failed(ErrorCode.INTERNAL, "Cannot start a sandbox worker: " + e.getMessage());
        } finally {
            state.calls().cancelAll();
        }
        return new Outcome(ending, logs, warnings, syntax, snippetUses);
    }

    private Outcome.Ending attemptUntilEnded() throws IOException, InterruptedException {
        Optional<Lease> lease = pool.admit(
                new WorkerPool.LeaseRequest(tenant, false, state.inbox()::add),
                state.script().timeoutMs());
        int losses = 0;
        for (boolean isFirst = true; lease.isPresent(); isFirst = false) {
            ScriptDriver driver = new ScriptDriver(state, lease.get(), pool, isFirst);
            ScriptDriver.Result result;
            try {
                result = driver.run();
            } finally {
                pool.release(lease.get());
                logs = driver.logs();
                syntax = driver.syntax();
            }
            switch (result) {
                case ScriptDriver.Ended(Outcome.Ending ending, List<String> remarks, List<Outcome.SnippetUse> uses) -> {
                    snippetUses = uses;
                    warnings.addAll(remarks);
                    return ending;
                }
                case ScriptDriver.Moving _ -> {
                    state.budget().tick(true);
                    state.budget().checkpoint();
                    lease = startAgain(false);
                }
                case ScriptDriver.Interrupted(Signal.Lost lost, boolean hadBegun) -> {
                    losses++;
                    Optional<Failure> finalFailure = finalFailure(lost, hadBegun, losses);
                    if (finalFailure.isPresent()) {
                        return new Outcome.Failed(finalFailure.get());
                    }
                    state.budget().refund();
                    if (lost.cause() == Signal.Cause.OUT_OF_MEMORY && !lost.busiest()) {
                        Thread.sleep(BUSIEST_RUNS_HEAD_START);
                    }
                    lease = startAgain(isSuspect(lost, lease.get(), losses));
                }
            }
        }
        return new Outcome.Failed(state.limits()
                .exceeded(Limit.MAX_QUEUED, "Every worker is taken, and the run could not wait for one")
                .withCode(ErrorCode.BUSY)
                .withHint("Try again shortly."));
    }

    private Optional<Lease> startAgain(boolean alone) throws IOException, InterruptedException {
        state.scheduler().rewind();
        return pool.await(
                new WorkerPool.LeaseRequest(tenant, alone, state.inbox()::add),
                state.limits().get(Limit.MAX_TIMEOUT_MS));
    }

    /** The failure that a lost worker means for this run, or none if the run deserves another worker. */
    private Optional<Failure> finalFailure(Signal.Lost lost, boolean hadBegun, int losses) {
        if (lost.cause() == Signal.Cause.SHUT_DOWN) {
            return Optional.of(new Failure(ErrorCode.CANCELLED, "The gateway is shutting down"));
        }
        if (lost.cause() == Signal.Cause.OUT_OF_MEMORY && lost.alone() && (hadBegun || losses > 1)) {
            return Optional.of(state.limits().exceeded(Limit.MEMORY_MB, "The script ran out of memory"));
        }
        if (lost.cause() == Signal.Cause.NEVER_STARTED && losses > 1) {
            return Optional.of(new Failure(ErrorCode.INTERNAL, "Cannot start a sandbox worker: " + lost.detail()));
        }
        if (lost.cause() == Signal.Cause.CRASHED && lost.alone() && !hadBegun && losses > 1) {
            // Only the TypeScript parser, which is native code, brings down one worker after another.
            return Optional.of(state.limits().exceeded(Limit.MAX_NESTING, "The code is nested too deeply to parse"));
        }
        return losses < MAX_LOSSES
                ? Optional.empty()
                : Optional.of(new Failure(ErrorCode.INTERNAL, "The run's worker keeps dying: " + lost.detail()));
    }

    /** The first time, only the busiest run is suspected. Any other that is there when a second worker goes is too. */
    private static boolean isSuspect(Signal.Lost lost, Lease lease, int losses) {
        return losses > 1
                || (lost.cause() != Signal.Cause.KILLED_TO_STOP_A_RUN && lost.busiest() && lease.isComputing());
    }

    private static boolean isRunaway(Failure failure) {
        return failure.code() == ErrorCode.MEMORY_LIMIT || failure.code() == ErrorCode.CANCELLED;
    }

    /** A failed script's calls are seen through, because a write that is cut short has an unknown outcome. */
    private void awaitUnansweredCalls() throws InterruptedException {
        while (!state.calls().areAllAnswered() && !state.budget().isSpent()) {
            Signal signal = state.inbox().await(MILLISECONDS.toNanos(DRAIN_POLL_MILLIS));
            state.budget().tick(!state.host().isWaitingForPerson());
            if (signal instanceof Signal.Answered(String key, Answer answer)) {
                Call call = state.calls().answered(key, answer);
                if (state.calls().deliver(call) instanceof Answer.Rejection(Failure failure)) {
                    warnings.add(
                            "%s (line %d) also failed: %s".formatted(call.spelling(), call.line(), failure.message()));
                }
            }
        }
    }

    private static Outcome.Failed failed(ErrorCode code, String message) {
        return new Outcome.Failed(new Failure(code, message));
    }
}
