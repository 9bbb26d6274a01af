package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import dev.codemode.sandbox.worker.internal.GuestJson;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;

/** Runs one script in a worker, from parsing to its last report. */
final class GuestRun implements Bridge.Gateway {

    private final Limits limits;
    private final Order.Start start;
    private final Consumer<Report> reports;
    private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
    private volatile @Nullable Context context;
    private volatile Runnable sampleLine = () -> {};
    private volatile boolean stopped;
    private volatile int sampledLine;
    private @Nullable Failure abortReason;
    private Runnable endTurn = () -> {};

    GuestRun(Limits limits, Order.Start start, Consumer<Report> reports) {
        this.limits = limits;
        this.start = start;
        this.reports = reports;
    }

    /** Called from the thread that reads orders, which must never wait for a script. */
    void accept(Order order) {
        if (order instanceof Order.Stop) {
            stopped = true;
            Thread.ofPlatform().daemon().start(this::stop);
        }
        orders.add(order);
    }

    void run(ContextQueue contexts, StartQueue starts) {
        endTurn = starts.awaitTurn();
        // The script's memory is let go before the gateway can send the next one.
        Report last = perform(contexts);
        endTurn.run();
        reports.accept(last);
    }

    private Report perform(ContextQueue contexts) {
        try {
            Program program = new Compiler(limits).compile(start.code());
            PreparedContext prepared = contexts.take(start.origin().timeZone());
            sampleLine = () -> prepared.sampler().sample(program, line -> sampledLine = line);
            context = prepared.context();
            return execute(prepared, program);
        } catch (RefusedCodeException e) {
            return ended(e.failure());
        } finally {
            cancel();
            context = null;
        }
    }

    private Report execute(PreparedContext prepared, Program program) {
        try {
            return stopped ? new Report.Stopped(0) : drive(prepared, program);
        } catch (PolyglotException e) {
            int line = program.lineOf(e);
            if (stopped) {
                return new Report.Stopped(sampledLine > 0 ? sampledLine : line);
            }
            return ended((abortReason == null ? failureOf(e) : abortReason).atLine(line));
        } catch (IllegalStateException e) {
            if (stopped) {
                return new Report.Stopped(sampledLine);
            }
            throw e;
        }
    }

    private Report drive(PreparedContext prepared, Program program) {
        PendingRequests pending = new PendingRequests(limits, this::abort);
        RunClock clock = new RunClock(start.origin().epochMillis());
        EndingRecorder recorder = new EndingRecorder(program, limits);
        new Bridge(start, limits, this, pending, clock, recorder, prepared).define(program);
        Value runner = prepared.runner();
        Value main = prepared.context().eval(program.source());
        reports.accept(new Report.Began(
                start.parseOnly() ? program.syntax().withBody(program.standaloneBody()) : program.syntax()));
        if (start.parseOnly()) {
            recorder.returned("null");
            return recorder.report(pending);
        }
        runner.invokeMember("start", main, start.argumentJson());
        Deque<Order.Event> events = new ArrayDeque<>();
        while (!recorder.hasFailed() && (pending.hasCalls() || (!recorder.hasReturned() && pending.hasTimers()))) {
            if (events.isEmpty()) {
                reports.accept(new Report.Idle(pending.takeRequests()));
                events.addAll(nextEvents());
            }
            switch (events.remove()) {
                case Order.Settle(int id, long epochMillis, Answer answer) -> {
                    clock.advanceTo(epochMillis);
                    pending.settle(id);
                    if (answer instanceof Answer.Value(String json)) {
                        runner.invokeMember("fulfil", id, GuestJson.reader(json));
                    } else {
                        runner.invokeMember("refuse", id, Bridge.toGuest(answer));
                    }
                }
                case Order.Fire(int id, long epochMillis) -> {
                    clock.advanceTo(Math.max(epochMillis, pending.fire(id)));
                    runner.invokeMember("fire", id);
                }
            }
        }
        runner.invokeMember("finish");
        return recorder.report(pending);
    }

    private Failure failureOf(PolyglotException e) {
        if (e.isSyntaxError()) {
            return new Failure(ErrorCode.SYNTAX_ERROR, Program.syntaxMessage(e));
        }
        if (e.isResourceExhausted() || String.valueOf(e.getMessage()).contains(EndingRecorder.STACK_OVERFLOW)) {
            return limits.exceeded(Limit.STACK_MB, EndingRecorder.STACK_OVERFLOW);
        }
        if (e.isInternalError() || e.isHostException()) {
            throw e;
        }
        return new Failure(ErrorCode.SCRIPT_ERROR, String.valueOf(e.getMessage()));
    }

    @Override
    public void log(String text) {
        reports.accept(new Report.Logged(text));
    }

    @Override
    public void returnPart(String json) {
        reports.accept(new Report.ResultPart(json));
    }

    @Override
    public Answer ask(Question question) {
        reports.accept(new Report.Asked(question));
        if (nextOrder() instanceof Order.Reply(Answer answer)) {
            return answer;
        }
        throw new IllegalStateException("a question was left unanswered");
    }

    @Override
    public void abort(Failure failure) {
        abortReason = failure;
        cancel();
    }

    private List<Order.Event> nextEvents() {
        return switch (nextOrder()) {
            case Order.Deliver(List<Order.Event> events) -> events;
            case Order.Event event -> List.of(event);
            default -> throw new IllegalStateException("an idle script was sent no event");
        };
    }

    private Order nextOrder() {
        endTurn.run();
        try {
            Order order = orders.take();
            if (!(order instanceof Order.Stop)) {
                return order;
            }
        } catch (InterruptedException _) {
            // The engine interrupts a thread whose context is being cancelled.
        }
        cancel();
        throw new CancellationException();
    }

    private void stop() {
        try {
            sampleLine.run();
        } finally {
            cancel();
        }
    }

    /** Unwinds the script in a way that no {@code catch} or {@code finally} of its own can delay. */
    private void cancel() {
        Context guest = context;
        if (guest != null) {
            guest.close(true);
        }
    }

    private static Report ended(Failure failure) {
        return new Report.Ended(new Outcome.Failed(failure), 0, Report.Requests.NONE, List.of(), List.of());
    }
}
