package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Drives one attempt at a script on one worker, in lockstep: the script is given one event, and reports when it is idle
 * again. The order of events is thus decided in the gateway, where it can be recorded and repeated.
 */
final class ScriptDriver {
    sealed interface Result {}

    record Ended(Outcome.Ending ending, List<String> warnings, List<Outcome.SnippetUse> snippetUses)
            implements Result {}

    record Interrupted(Signal.Lost lost, boolean hadBegun) implements Result {}

    /** Some built-ins cannot be cancelled; after this long, the worker is killed. */
    private static final long STOP_GRACE_MILLIS = 750;

    /** What starting and parsing may take, beyond the time that a replay may. */
    private static final long STARTUP_MILLIS = 30_000;

    private final Execution.State run;
    private final Lease lease;
    private final WorkerPool pool;
    private final TimeBudget unchargedBudget;
    private final EventKeys keys = new EventKeys();
    private final Map<Integer, Call> awaitedCalls = new HashMap<>();
    private final Map<Integer, Failure> rejections = new HashMap<>();
    private final List<String> logs = new ArrayList<>();
    private Syntax syntax = Syntax.UNKNOWN;
    private boolean begun;

    ScriptDriver(Execution.State run, Lease lease, WorkerPool pool) {
        this.run = run;
        this.lease = lease;
        this.pool = pool;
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
                    new Failure(ErrorCode.INTERNAL, "The run lost its worker, and took another path when replayed"));
        } catch (InterruptedException | RuntimeException e) {
            run.calls().cancelAll();
            stop();
            throw e;
        }
    }

    private @Nullable Result step() throws InterruptedException {
        if (!lease.isComputing()) {
            run.scheduler().take().ifPresent(this::deliver);
        }
        boolean uncharged = !begun || run.scheduler().isCatchingUp();
        long wait = Math.min(
                uncharged ? Long.MAX_VALUE : run.budget().remainingNanos(),
                lease.isComputing() ? Long.MAX_VALUE : run.scheduler().nanosUntilNext());
        Signal signal = wait > 2 * WorkerPool.TICK.toNanos()
                ? run.inbox().take()
                : run.inbox().poll(wait, NANOSECONDS);
        run.budget().tick(!uncharged && (lease.isComputing() || !run.host().isWaitingForPerson()));
        unchargedBudget.tick(uncharged);
        Result result = signal == null ? null : handle(signal);
        return result == null && (run.budget().isSpent() || unchargedBudget.isSpent()) ? timeOut() : result;
    }

    private @Nullable Result handle(Signal signal) throws InterruptedException {
        return switch (signal) {
            case Signal.Tick _ -> null;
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
            case Report.Asked(Question question) ->
                Thread.startVirtualThread(() -> lease.send(new Order.Reply(answer(question))));
            case Report.Idle(Report.Requests requests) -> {
                lease.acknowledge();
                take(requests);
                lease.setComputing(false);
            }
            case Report.Ended ended -> {
                lease.acknowledge();
                take(ended.requests());
                return new Ended(ending(ended), ended.warnings(), ended.snippetUses());
            }
            case Report.Ready _, Report.Stopped _ -> throw new IllegalStateException("unexpected " + report);
        }
        return null;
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
        Failure rejection = rejections.get(ended.rejectedCall());
        if (rejection != null && ended.ending() instanceof Outcome.Failed(Failure thrown, var _)) {
            return new Outcome.Failed(rejection
                    .withMessage(thrown.message())
                    .withHint(thrown.hint())
                    .atLine(thrown.line()));
        }
        return ended.ending();
    }

    private void take(Report.Requests requests) {
        long now = System.nanoTime();
        requests.clearedTimers().forEach(run.scheduler()::cancelTimer);
        for (Report.TimerRequest timer : requests.timers()) {
            run.scheduler().awaitTimer(timer.id(), keys.of(timer), now, timer.delayMillis());
        }
        List<Call> calls = new ArrayList<>();
        for (Report.CallRequest request : requests.calls()) {
            Call call = new Call(
                    keys.of(request),
                    request.server(),
                    request.tool(),
                    request.raw(),
                    request.argumentsJson(),
                    request.line());
            if (run.scheduler().isCatchingUp() && !run.calls().isKnown(call)) {
                throw new EventScheduler.DivergedException();
            }
            awaitedCalls.put(request.id(), call);
            run.scheduler().awaitCall(request.id(), call.key());
            calls.add(call);
        }
        run.calls().request(calls);
    }

    private void deliver(EventScheduler.Delivery delivery) {
        if (!delivery.isReplay()) {
            run.budget().checkpoint();
            run.host().onEvent(delivery.event());
        }
        lease.setComputing(true);
        long now = delivery.event().epochMillis();
        Call call = awaitedCalls.remove(delivery.id());
        if (call == null) {
            lease.send(new Order.Fire(delivery.id(), now));
            return;
        }
        Answer answer = run.calls().deliver(call);
        if (answer instanceof Answer.Rejection(Failure failure)) {
            rejections.put(delivery.id(), failure);
        }
        lease.send(new Order.Settle(delivery.id(), now, answer));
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
                switch (run.inbox().poll(deadline - System.nanoTime(), NANOSECONDS)) {
                    case Signal.Reported(Report.Stopped(int at)) -> line = Optional.of(at);
                    case Signal.Reported(Report.Ended _), Signal.Lost _ -> line = Optional.of(0);
                    case Signal.Reported(Report.Logged(String text)) -> logs.add(text);
                    case Signal.Answered answered -> answers.add(answered);
                    case null, default -> {}
                }
            }
        } finally {
            run.inbox().addAll(answers);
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
