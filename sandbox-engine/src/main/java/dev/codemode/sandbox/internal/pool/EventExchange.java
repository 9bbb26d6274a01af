package dev.codemode.sandbox.internal.pool;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the calls and timers that a script asks for in one attempt, and gives it their events in the scheduler's order. */
final class EventExchange {
    /** A worker holds all the answers of one order at once, so large ones go one by one. */
    private static final int BATCH_CHARS = 64_000;

    private final Execution.State run;
    private final Lease lease;
    private final EventKeys keys = new EventKeys();
    private final Map<Integer, Call> awaitedCalls = new HashMap<>();
    private final Map<Integer, Failure> rejections = new HashMap<>();

    EventExchange(Execution.State run, Lease lease) {
        this.run = run;
        this.lease = lease;
    }

    /** The failure that the call with this id was given, if any. */
    @Nullable
    Failure rejectionOf(int call) {
        return rejections.get(call);
    }

    void take(Report.Requests requests) {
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
            if (run.scheduler().isRepeating() && !run.calls().isKnown(call)) {
                throw new EventScheduler.DivergedException();
            }
            awaitedCalls.put(request.id(), call);
            run.scheduler().awaitCall(request.id(), call.key());
            calls.add(call);
        }
        run.scheduler().onReport();
        run.calls().request(calls);
    }

    void deliverWhatIsReady() {
        List<Order.Event> events = new ArrayList<>();
        long chars = 0;
        Optional<EventScheduler.Delivery> next =
                lease.isComputing() ? Optional.empty() : run.scheduler().take();
        while (next.isPresent()) {
            Order.Event event = record(next.get());
            events.add(event);
            chars += event instanceof Order.Settle(var _, var _, Answer.Value(String json))
                    ? json.length()
                    : BATCH_CHARS;
            next = chars < BATCH_CHARS && !next.get().isReplay()
                    ? run.scheduler().takeFreshAnswer()
                    : Optional.empty();
        }
        if (!events.isEmpty()) {
            lease.setComputing(true);
            lease.send(new Order.Deliver(events));
        }
    }

    private Order.Event record(EventScheduler.Delivery delivery) {
        if (!delivery.isReplay()) {
            run.budget().checkpoint();
            run.host().onEvent(delivery.event());
        }
        long now = delivery.event().epochMillis();
        Call call = awaitedCalls.remove(delivery.id());
        if (call == null) {
            return new Order.Fire(delivery.id(), now);
        }
        Answer answer = run.calls().deliver(call);
        if (answer instanceof Answer.Rejection(Failure failure)) {
            rejections.put(delivery.id(), failure);
        }
        return new Order.Settle(delivery.id(), now, answer);
    }
}
