package dev.codemode.runtime.internal.run;

import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.runtime.internal.calls.CallAnswer;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Syntax;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;

/** Serves one run's sandbox. Each call has a thread, and a server gets its calls in the order that they were made. */
final class RunHost implements Host, AutoCloseable {
    private static final System.Logger LOG = System.getLogger(RunHost.class.getName());

    private final String run = CurrentRun.id().orElse("");
    private final Gate gate;
    private final RunCalls calls;
    private final RunSpec spec;
    private final Function<Question, Answer> questions;

    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final Map<String, CountDownLatch> lastSentByServer = new HashMap<>();

    RunHost(Gate gate, RunCalls calls, RunSpec spec, Function<Question, Answer> questions) {
        this.spec = spec;
        this.gate = gate;
        this.calls = calls;
        this.questions = questions;
    }

    @Override
    public CompletableFuture<Answer> call(Call call) {
        RunLog.Entry entry = calls.log().newEntry(call);
        CountDownLatch sent = new CountDownLatch(1);
        CountDownLatch previousSent =
                Objects.requireNonNullElse(lastSentByServer.put(call.server(), sent), new CountDownLatch(0));
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        Future<?> task = threads.submit(() -> CurrentRun.is(run).run(() -> {
            try {
                previousSent.await();
                CallAnswer answered = gate.pass(calls, entry, sent::countDown);
                calls.answers().put(call, answered.again());
                answer.complete(answered.answer());
            } catch (InterruptedException _) {
                // The calls behind this one are being cancelled too, and must not slip out in the meantime.
                answer.cancel(false);
                return;
            } catch (RuntimeException | Error e) {
                LOG.log(ERROR, "a call of " + call.spelling() + " failed in the gateway", e);
                answer.complete(new Answer.Halt(new Failure(
                        ErrorCode.INTERNAL, call.spelling() + " failed in the gateway: " + e.getMessage())));
            }
            sent.countDown();
        }));
        var _ = answer.whenComplete((_, cancellation) -> {
            if (cancellation != null) {
                task.cancel(true);
            }
        });
        return answer;
    }

    @Override
    public Answer recall(Call call) {
        return calls.answers().find(call).orElseThrow().join();
    }

    @Override
    public Answer ask(Question question) {
        return questions.apply(question);
    }

    @Override
    public void onStart(Supplier<Duration> timeLeft) {
        calls.client().limitTo(timeLeft);
    }

    @Override
    public void onParsed(Syntax syntax) {
        calls.onParsed(syntax);
        spec.watcher().onScriptStart();
    }

    @Override
    public void onLog(String line) {
        spec.watcher().onLog(line);
    }

    @Override
    public boolean isInBackground() {
        return spec.isBackground();
    }

    @Override
    public boolean isRepeat(Call call) {
        return calls.earlierCalls().hasSeen(call.key());
    }

    @Override
    public void onEvent(Event event) {
        calls.onEvent(event);
    }

    @Override
    public boolean holdsClock() {
        return calls.followsForecast();
    }

    @Override
    public boolean isWaitingForPerson() {
        return calls.isClockStopped();
    }

    /** Returns when no call is under way, so that the journal has its last word on each. */
    @Override
    public void close() {
        threads.shutdownNow();
        threads.close();
    }
}
