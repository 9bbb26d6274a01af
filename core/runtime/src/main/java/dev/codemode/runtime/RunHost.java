package dev.codemode.runtime;

import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Syntax;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Serves one run's sandbox. Each call has a thread, and a server gets its calls in the order that they were made. */
final class RunHost implements Host, AutoCloseable {
    private static final System.Logger LOG = System.getLogger(RunHost.class.getName());

    private final String run = Monitor.currentRun().orElse("");
    private final Gate gate;
    private final QuestionHandler questions;
    private final RunLog log;
    private final EarlierCalls earlierCalls;
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final Map<String, CountDownLatch> lastSentByServer = new HashMap<>();
    private final Map<String, Supplier<Answer>> answersByKey = new ConcurrentHashMap<>();

    RunHost(Gate gate, QuestionHandler questions, RunLog log, EarlierCalls earlierCalls) {
        this.gate = gate;
        this.questions = questions;
        this.log = log;
        this.earlierCalls = earlierCalls;
    }

    @Override
    public CompletableFuture<Answer> call(Call call) {
        RunLog.Entry entry = log.newEntry(call);
        CountDownLatch sent = new CountDownLatch(1);
        CountDownLatch previousSent =
                Objects.requireNonNullElse(lastSentByServer.put(call.server(), sent), new CountDownLatch(0));
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        Future<?> task =
                threads.submit(() -> ScopedValue.where(Run.CURRENT, run).run(() -> {
                    try {
                        previousSent.await();
                        Gate.CallAnswer callAnswer = gate.pass(entry, sent::countDown);
                        answersByKey.put(call.key(), callAnswer.again());
                        answer.complete(callAnswer.answer());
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
        return Objects.requireNonNull(answersByKey.get(call.key())).get();
    }

    @Override
    public Answer ask(Question question) {
        return questions.answer(question);
    }

    @Override
    public void onParsed(Syntax syntax) {
        gate.onParsed(syntax);
    }

    @Override
    public boolean isRepeat(Call call) {
        return earlierCalls.hasSeen(call.key());
    }

    @Override
    public void onEvent(Event event) {
        log.event(event);
    }

    @Override
    public boolean isWaitingForPerson() {
        return gate.isWaitingForPerson();
    }

    /** Returns when no call is under way, so that the journal has its last word on each. */
    @Override
    public void close() {
        threads.shutdownNow();
        threads.close();
    }
}
