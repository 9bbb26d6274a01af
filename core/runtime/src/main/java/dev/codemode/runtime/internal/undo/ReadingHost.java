package dev.codemode.runtime.internal.undo;

import dev.codemode.runtime.internal.calls.Answers;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Question;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves a recipe that reads before a write. The journal gives its reads the line of that write. */
final class ReadingHost implements Host, AutoCloseable {
    private final CallResolver resolver;
    private final SideReads reads;
    private final RunCalls run;
    private final int line;
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final Map<String, CompletableFuture<Answer>> answersByKey = new ConcurrentHashMap<>();

    ReadingHost(CallResolver resolver, SideReads reads, RunCalls run, int line) {
        this.resolver = resolver;
        this.reads = reads;
        this.run = run;
        this.line = line;
    }

    @Override
    public CompletableFuture<Answer> call(Call call) {
        CompletableFuture<Answer> answer = CompletableFuture.supplyAsync(() -> read(call), threads);
        answersByKey.put(call.key(), answer);
        return answer;
    }

    @Override
    public Answer recall(Call call) {
        return Objects.requireNonNull(answersByKey.get(call.key())).join();
    }

    @Override
    public Answer ask(Question question) {
        return Host.NONE.ask(question);
    }

    /** Cancels the reads that are under way, and does not wait for them: the write would be waiting too. */
    @Override
    public void close() {
        threads.shutdownNow();
    }

    private Answer read(Call call) {
        // Without a key, since the recipe's keys would pass for those of the run's own script.
        Call aside = new Call("", call.server(), call.tool(), call.raw(), call.argumentsJson(), line);
        try {
            ResolvedCall read = resolver.resolve(aside, _ -> 1);
            return Answers.of(read, reads.read(run, read, CallState.CHECKED));
        } catch (Refusal e) {
            return new Answer.Rejection(e.failure());
        } catch (InterruptedException _) {
            return new Answer.Halt(new Failure(ErrorCode.CANCELLED, "The read was cancelled"));
        } catch (RuntimeException e) {
            return new Answer.Halt(new Failure(ErrorCode.INTERNAL, String.valueOf(e.getMessage())));
        }
    }
}
