package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Script;
import dev.codemode.sandbox.Syntax;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Drives one attempt at a script on one worker, in lockstep: the script is given its next events, and reports when it is idle
 * again. The order of events is thus decided in the gateway, where it can be recorded and repeated.
 */
final class ScriptDriver {
    sealed interface Result {}

    record Ended(Outcome.Ending ending, List<String> warnings, List<Outcome.SnippetUse> snippetUses)
            implements Result {}

    record Interrupted(Signal.Lost lost, boolean hadBegun) implements Result {}

    /** The script was stopped, to start again on a quicker worker. */
    record Moving() implements Result {}

    /** Some built-ins cannot be cancelled; after this long, the worker is killed. */
    private static final long STOP_GRACE_MILLIS = 750;

    /** What starting and parsing may take, beyond the time that a replay may. */
    private static final long STARTUP_MILLIS = 30_000;

    private final Execution.State run;
    private final Lease lease;
    private final WorkerPool pool;
    private final TimeBudget unchargedBudget;
    private final EventExchange events;
    private final List<String> logs = new ArrayList<>();
    private final List<String> resultParts = new ArrayList<>();
    private Syntax syntax = Syntax.UNKNOWN;
    private boolean begun;
    private boolean mayMove;

    ScriptDriver(Execution.State run, Lease lease, WorkerPool pool, boolean mayMove) {
        this.run = run;
        this.lease = lease;
        this.pool = pool;
        this.mayMove = mayMove;
        this.events = new EventExchange(run, lease);
        this.unchargedBudget = new TimeBudget(STARTUP_MILLIS + run.script().timeoutMs());
    }

    List<String> logs() {
        return logs;
    }

    Syntax syntax() {
        return syntax;
    }

    Result run() throws InterruptedException {
        Script script = run.script();
        lease.send(new Order.Start(
                script.code(), script.argumentJson(), script.origin(), script.namespaces(), run.parseOnly()));
        run.budget().tick(false);
        try {
            Result result = null;
            while (result == null) {
                result = step();
            }
            return result;
        } catch (EventScheduler.DivergedException _) {
            stop();
            return failed(
                    new Failure(ErrorCode.INTERNAL, "The run changed its worker, and took another path when replayed"));
        } catch (InterruptedException | RuntimeException e) {
            run.calls().cancelAll();
            stop();
            throw e;
        }
    }

    private @Nullable Result step() throws InterruptedException {
        // Answers that have come together are noted first, so that they are delivered together.
        if (run.inbox().isEmpty()) {
            events.deliverWhatIsReady();
        }
        long wait = Math.min(isCharged() ? run.budget().remainingNanos() : Long.MAX_VALUE, nanosUntilNextEvent());
        Signal signal =
                run.inbox().await(wait > 2 * WorkerPool.TICK.toNanos() ? Long.MAX_VALUE : wait, this::handleInPassing);
        chargeTime();
        Result result = signal == null ? null : handle(signal);
        return result == null && isOutOfTime() ? timeOut() : result;
    }

    /** The round trip of a call, on the thread that brings its news. A replay is left out, since it reads the journal. */
    private boolean handleInPassing(Signal signal) {
        if (!isCharged() || isOutOfTime()) {
            return false;
        }
        try {
            chargeTime();
            switch (signal) {
                case Signal.Reported(Report.Idle idle) -> handle(idle);
                case Signal.Answered(String key, Answer answer)
                when !(answer instanceof Answer.Halt) -> {
                    run.calls().answered(key, answer);
                    run.scheduler().answered(key);
                }
                default -> {
                    return false;
                }
            }
            events.deliverWhatIsReady();
            if (nanosUntilNextEvent() < Long.MAX_VALUE) {
                run.inbox().add(new Signal.Tick());
            }
        } catch (RuntimeException e) {
            run.inbox().add(new Signal.Fault(e));
        }
        return true;
    }

    private boolean isCharged() {
        return begun && !run.scheduler().isCatchingUp();
    }

    private void chargeTime() {
        run.budget().tick(isCharged() && (lease.isComputing() || !run.host().isWaitingForPerson()));
        unchargedBudget.tick(!isCharged());
    }

    private boolean isOutOfTime() {
        return run.budget().isSpent() || unchargedBudget.isSpent();
    }

    private long nanosUntilNextEvent() {
        return lease.isComputing() ? Long.MAX_VALUE : run.scheduler().nanosUntilNext();
    }

    private @Nullable Result handle(Signal signal) throws InterruptedException {
        return switch (signal) {
            case Signal.Tick _ -> null;
            case Signal.Fault(RuntimeException cause) -> throw cause;
            case Signal.QuickerWorker _ -> move();
            case Signal.Lost lost -> new Interrupted(lost, begun);
            case Signal.Reported(Report report) -> handle(report);
            case Signal.Answered(String key, Answer answer) -> {
                Call call = run.calls().answered(key, answer);
                if (answer instanceof Answer.Halt(Failure failure)) {
                    stop();
                    yield failed(failure.line() > 0 ? failure : failure.atLine(call.line()));
                }
                run.scheduler().answered(key);
                yield null;
            }
        };
    }

    private @Nullable Result handle(Report report) {
        switch (report) {
            case Report.Began(Syntax parsed) -> {
                syntax = parsed;
                run.host().onParsed(parsed);
                begun = true;
            }
            case Report.Logged(String text) -> {
                logs.add(text);
                run.host().onLog(text);
            }
            case Report.ResultPart(String json) -> resultParts.add(json);
            case Report.Asked(Question question) -> {
                // Answers to questions are not recorded, and only these are sure to be the same again.
                mayMove &= question instanceof Question.Result || question instanceof Question.IsTool;
                Thread.startVirtualThread(() -> lease.send(new Order.Reply(answer(question))));
            }
            case Report.Idle(Report.Requests requests) -> {
                lease.acknowledge();
                events.take(requests);
                lease.setComputing(false);
            }
            case Report.Ended ended -> {
                lease.acknowledge();
                events.take(ended.requests());
                return new Ended(ending(ended), ended.warnings(), ended.snippetUses());
            }
            case Report.Ready _, Report.Practised _, Report.Stopped _ ->
                throw new IllegalStateException("unexpected " + report);
        }
        return null;
    }

    /** The time that was spent is not given back, so the script moves only if what is left would do for it again. */
    private @Nullable Result move() throws InterruptedException {
        if (!mayMove || !lease.isComputing() || run.budget().remainingNanos() < 2 * lease.computingNanos()) {
            return null;
        }
        stop();
        return new Moving();
    }

    private Answer answer(Question question) {
        try {
            return run.host().ask(question);
        } catch (RuntimeException e) {
            return new Answer.Rejection(new Failure(ErrorCode.INTERNAL, "The gateway could not answer: " + e));
        }
    }

    /** The code of a call's error is taken from here, so that a script cannot make one up. */
    private Outcome.Ending ending(Report.Ended ended) {
        Failure rejection = events.rejectionOf(ended.rejectedCall());
        if (rejection != null && ended.ending() instanceof Outcome.Failed(Failure thrown, var _)) {
            return new Outcome.Failed(rejection
                    .withMessage(thrown.message())
                    .withHint(thrown.hint())
                    .atLine(thrown.line()));
        }
        if (ended.ending() instanceof Outcome.Returned(String last) && !resultParts.isEmpty()) {
            resultParts.add(last);
            return new Outcome.Returned(String.join("", resultParts));
        }
        return ended.ending();
    }

    private Result timeOut() throws InterruptedException {
        List<Call> awaited = lease.isComputing() ? List.of() : run.calls().unanswered();
        Failure failure = new Failure(
                        ErrorCode.TIMEOUT,
                        "The script did not finish within %d ms (limits.%s)"
                                .formatted(
                                        run.script().timeoutMs(),
                                        unlessInBackground(Limit.TIMEOUT_MS).setting()))
                .withHint(timeoutHint(awaited));
        run.calls().cancelAll();
        int line = stop();
        return failed(
                failure.atLine(awaited.isEmpty() ? line : awaited.getFirst().line()));
    }

    private Limit unlessInBackground(Limit usual) {
        return run.host().isInBackground() ? Limit.BACKGROUND_TIMEOUT_MS : usual;
    }

    private String timeoutHint(List<Call> awaited) {
        String more = "If it needs longer, raise timeout_ms (at most %d)."
                .formatted(run.limits().get(unlessInBackground(Limit.MAX_TIMEOUT_MS)));
        if (awaited.isEmpty()) {
            return "It was %s: look for a loop that never ends. %s"
                    .formatted(lease.isComputing() ? "still computing" : "waiting for a timer", more);
        }
        String queue = run.calls().hasQueue()
                ? ", %d at a time (limits.maxConcurrentCalls)"
                        .formatted(run.limits().get(Limit.MAX_CONCURRENT_CALLS))
                : "";
        return "It was waiting for %s%s. %s"
                .formatted(
                        awaited.stream().map(Call::spelling).distinct().limit(5).collect(joining(", ")), queue, more);
    }

    /** Makes sure that the script has stopped, and returns the line that it was on, or 0. */
    private int stop() throws InterruptedException {
        lease.send(new Order.Stop());
        List<Signal> answers = new ArrayList<>();
        Optional<Integer> line = Optional.empty();
        long deadline = System.nanoTime() + MILLISECONDS.toNanos(begun ? STOP_GRACE_MILLIS : STARTUP_MILLIS / 10);
        try {
            while (line.isEmpty() && deadline - System.nanoTime() > 0) {
                switch (run.inbox().await(deadline - System.nanoTime())) {
                    case Signal.Reported(Report.Stopped(int at)) -> line = Optional.of(at);
                    case Signal.Reported(Report.Ended _), Signal.Lost _ -> line = Optional.of(0);
                    case Signal.Reported(Report.Logged(String text)) -> logs.add(text);
                    case Signal.Answered answered -> answers.add(answered);
                    case null, default -> {}
                }
            }
        } finally {
            answers.forEach(run.inbox()::add);
            if (line.isEmpty()) {
                pool.killWorkerOf(lease);
            }
        }
        return line.orElse(0);
    }

    private static Ended failed(Failure failure) {
        return new Ended(new Outcome.Failed(failure), List.of(), List.of());
    }
}
