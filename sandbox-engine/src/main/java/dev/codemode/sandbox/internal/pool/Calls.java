package dev.codemode.sandbox.internal.pool;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One run's calls. Each is handed to the host once, however often the script starts again. */
final class Calls {
    private record InFlight(Call call, CompletableFuture<Answer> answer) {}

    private final Host host;
    private final int concurrency;
    private final Consumer<Signal> inbox;
    private final Set<String> known = new HashSet<>();
    private final Deque<Call> queued = new ArrayDeque<>();
    private final Map<String, InFlight> inFlight = new LinkedHashMap<>();
    private final Map<String, Answer> undelivered = new HashMap<>();

    Calls(Host host, int concurrency, Consumer<Signal> inbox) {
        this.host = host;
        this.concurrency = concurrency;
        this.inbox = inbox;
    }

    boolean isKnown(Call call) {
        return known.contains(call.key());
    }

    /** Starts or queues the calls of one turn. Repeats skip the queue, since the scheduler may be waiting for them. */
    void request(List<Call> calls) {
        for (Call call : calls) {
            if (!known.add(call.key())) {
                continue;
            }
            if (host.isRepeat(call)) {
                start(call);
            } else {
                queued.add(call);
            }
        }
        startQueued();
    }

    /** Takes note of an answer, and returns its call. */
    Call answered(String key, Answer answer) {
        InFlight finished = inFlight.remove(key);
        if (finished == null) {
            throw new IllegalStateException("no call is waiting for " + key);
        }
        undelivered.put(key, answer);
        startQueued();
        return finished.call();
    }

    /** An answer is not kept once it is delivered, so that a run's results do not pile up in the gateway. */
    Answer deliver(Call call) {
        Answer answer = undelivered.remove(call.key());
        return answer == null ? host.recall(call) : answer;
    }

    List<Call> unanswered() {
        return Stream.concat(inFlight.values().stream().map(InFlight::call), queued.stream())
                .toList();
    }

    boolean areAllAnswered() {
        return inFlight.isEmpty();
    }

    boolean hasQueue() {
        return !queued.isEmpty();
    }

    void cancelAll() {
        queued.clear();
        inFlight.values().forEach(call -> call.answer().cancel(true));
    }

    private void startQueued() {
        while (inFlight.size() < concurrency && !queued.isEmpty()) {
            start(queued.remove());
        }
    }

    private void start(Call call) {
        CompletableFuture<Answer> answer = host.call(call);
        inFlight.put(call.key(), new InFlight(call, answer));
        var _ = answer.whenComplete((value, error) -> inbox.accept(new Signal.Answered(
                call.key(),
                error == null
                        ? value
                        : new Answer.Halt(new Failure(
                                ErrorCode.INTERNAL, call.spelling() + " failed in the gateway: " + error)))));
    }
}
