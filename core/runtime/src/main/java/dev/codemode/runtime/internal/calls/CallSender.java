package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.internal.Tenant;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.CallStatistics;
import dev.codemode.runtime.internal.tools.Observations;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tracing.Tracing;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The last step of the {@link Gate}: sends a call that has been admitted, and records what became of it. */
public record CallSender(
        ToolDirectory directory,
        ReadCache cache,
        Observations observations,
        CallStatistics statistics,
        Tracing tracing,
        Limits limits,
        Identity user,
        boolean hasOtherUsers) {

    CallAnswer send(RunCalls run, RunLog.Entry entry, ResolvedCall call, boolean mayUseCache, Runnable onSent)
            throws Refusal, InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return call.writes() ? write(run, entry, call, onSent) : read(run, entry, call, mayUseCache, onSent);
    }

    /** Sends a read whose answer is not for the script, and leaves the journal to the caller. */
    ToolResult fetch(RunCalls run, ResolvedCall read) throws Refusal, InterruptedException {
        try {
            return await(run, read, () -> {});
        } catch (SourceException e) {
            throw new Refusal(failure(read, e));
        }
    }

    /** Gives the script a read's result, and records it. */
    CallAnswer deliver(RunCalls run, RunLog.Entry entry, ResolvedCall read, ToolResult result) {
        CallAnswer answer = answerTo(run, entry, read, result);
        int chars = answer.answer() instanceof Answer.Value(String json)
                ? json.length()
                : result.text().length();
        run.log()
                .noteResult(
                        entry.sentTo(instanceFor(read)),
                        result.isError() ? CallState.FAILED : CallState.DONE,
                        result,
                        chars);
        return answer;
    }

    String instanceFor(ResolvedCall call) {
        return directory.source(call.tool().server()).instance();
    }

    private CallAnswer read(RunCalls run, RunLog.Entry entry, ResolvedCall call, boolean mayUseCache, Runnable onSent)
            throws Refusal, InterruptedException {
        Optional<ReadCache.Key> key = cache.keyFor(call.tool(), user.qualify(call.digest()));
        Optional<ToolResult> cached = key.filter(_ -> mayUseCache).flatMap(cache::get);
        Runnable onEnded = run.log().beforeRead(entry, call);
        ToolResult result;
        try {
            result = cached.isPresent() ? cached.get() : await(run, call, onSent);
        } catch (SourceException e) {
            throw new Refusal(failure(call, e));
        } catch (InterruptedException e) {
            run.log().note(entry, CallState.UNKNOWN, Optional.empty());
            throw e;
        } finally {
            onEnded.run();
        }
        key.filter(_ -> cached.isEmpty() && !result.isError()).ifPresent(fresh -> cache.put(fresh, result));
        return deliver(run, entry, call, result);
    }

    private CallAnswer write(RunCalls run, RunLog.Entry entry, ResolvedCall call, Runnable onSent)
            throws InterruptedException {
        run.reads().beforeWrite();
        run.log().beforeWrite(entry.sentTo(instanceFor(call)));
        run.tally().noteWrite(entry, call, CallState.UNKNOWN);
        cache.outdate(call.tool());
        try {
            ToolResult result = await(run, call, onSent);
            CallState state = result.isError() ? CallState.FAILED : CallState.DONE;
            run.tally().noteWrite(entry, call, state);
            run.log().afterWrite(entry.sentTo(instanceFor(call)), state, Optional.of(result), Optional.empty());
            return answerTo(run, entry, call, result);
        } catch (SourceException e) {
            CallState state = switch (e.kind()) {
                case UNAVAILABLE, REFUSED -> CallState.FAILED;
                case LOST, TIMED_OUT -> CallState.UNKNOWN;
                case TOO_LARGE -> CallState.DONE;
            };
            Failure failure = state == CallState.UNKNOWN
                    ? Answers.outcomeUnknown(call.tool(), "the server failed: " + e.getMessage())
                    : failure(call, e);
            if (state == CallState.UNKNOWN) {
                run.earlierCalls().noteUnknown(call);
            }
            run.tally().noteWrite(entry, call, state);
            run.log().afterWrite(entry.sentTo(instanceFor(call)), state, Optional.empty(), Optional.of(failure));
            return CallAnswer.of(new Answer.Rejection(failure));
        } finally {
            cache.outdate(call.tool());
        }
    }

    private CallAnswer answerTo(RunCalls run, RunLog.Entry entry, ResolvedCall call, ToolResult result) {
        Answer answer = Answers.of(call, result);
        run.tally().noteResult(call, result, answer);
        if (answer instanceof Answer.Value(String json) && !call.call().raw()) {
            observations.noteResult(call.tool(), json);
        }
        return new CallAnswer(answer, () -> Answers.of(call, run.log().resultOf(entry)));
    }

    private ToolResult await(RunCalls run, ResolvedCall call, Runnable onSent) throws InterruptedException {
        long start = System.nanoTime();
        String problem = "";
        String error = ErrorCode.CANCELLED.name();
        ServerName server = call.tool().server();
        Tracing.Span span = tracing.startCall(run.client().trace(), call.tool());
        List<Object> details = hasOtherUsers && !directory.isPersonal(server)
                ? List.of(span.trace(), new Tenant(user.name()))
                : List.of(span.trace());
        try {
            ToolResult result = directory
                    .source(server)
                    .call(new ToolCall(
                            call.tool().tool(),
                            call.arguments(),
                            run.client().forCall(details),
                            onSent,
                            run.client()::timeLeft));
            error = result.isError() ? ErrorCode.TOOL_ERROR.name() : "";
            return result;
        } catch (RuntimeException e) {
            SourceException failure = SourceException.from(e);
            error = failure.kind().name();
            problem = failure.kind() == SourceException.Kind.REFUSED ? "" : String.valueOf(failure.getMessage());
            throw failure;
        } finally {
            span.end(run.open().run().id(), error);
            statistics.callEnded(
                    server.exact(),
                    directory.isPersonal(server) ? user.name() : "",
                    problem,
                    Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private Failure failure(ResolvedCall call, SourceException cause) {
        String tool = call.tool().path();
        return switch (cause.kind()) {
            case UNAVAILABLE, LOST ->
                ToolDirectory.unavailable(call.tool().server(), cause).failure();
            case REFUSED -> new Failure(ErrorCode.TOOL_ERROR, cause.getMessage()).withData(cause.dataJson());
            case TIMED_OUT -> new Failure(ErrorCode.TIMEOUT, tool + " was cancelled: " + cause.getMessage());
            case TOO_LARGE -> limits.exceeded(Limit.TOOL_RESULT_BYTES, "The result of " + tool + " is too large");
        };
    }
}
