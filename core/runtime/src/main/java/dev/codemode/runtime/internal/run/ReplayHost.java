package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Question;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Serves the sandbox while a {@link Replayer} plays a script. */
final class ReplayHost implements Host, AutoCloseable {
    private final CallResolver resolver;
    private final Replayer.Source source;
    private final Function<Question, Answer> questions;
    private final ExecutorService inOrder =
            Executors.newSingleThreadExecutor(Thread.ofVirtual().factory());
    private final ExecutorService slowAnswers = Executors.newVirtualThreadPerTaskExecutor();
    private final Map<String, Integer> occurrences = new HashMap<>();
    private final Map<String, CompletableFuture<Answer>> answersByKey = new HashMap<>();

    ReplayHost(CallResolver resolver, Replayer.Source source, Function<Question, Answer> questions) {
        this.resolver = resolver;
        this.source = source;
        this.questions = questions;
    }

    @Override
    public CompletableFuture<Answer> call(Call call) {
        CompletableFuture<Answer> answer =
                CompletableFuture.completedFuture(call).thenComposeAsync(this::answer, inOrder);
        answersByKey.put(call.key(), answer);
        return answer;
    }

    @Override
    public Answer recall(Call call) {
        return Objects.requireNonNull(answersByKey.get(call.key())).join();
    }

    @Override
    public Answer ask(Question question) {
        return questions.apply(question);
    }

    @Override
    public boolean holdsClock() {
        return true;
    }

    @Override
    public boolean skipsWaits() {
        return true;
    }

    @Override
    public void close() {
        for (ExecutorService threads : List.of(inOrder, slowAnswers)) {
            threads.shutdownNow();
            threads.close();
        }
    }

    private CompletableFuture<Answer> answer(Call call) {
        try {
            return source.answer(
                    resolver.resolve(call, digest -> occurrences.merge(digest, 1, Integer::sum)), slowAnswers);
        } catch (Refusal e) {
            return CompletableFuture.completedFuture(new Answer.Rejection(e.failure()));
        } catch (InterruptedException e) {
            return CompletableFuture.failedFuture(e);
        }
    }
}
