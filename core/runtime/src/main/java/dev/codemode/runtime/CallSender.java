package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.Gate.CallAnswer;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import java.time.Duration;
import java.util.Optional;

/** The last step of the {@link Gate}: sends a call that has been admitted, and records what became of it. */
record CallSender(Services services, RunLog log, EarlierCalls earlierCalls, RunClient client) {

    CallAnswer send(RunLog.Entry entry, ResolvedCall call, Runnable onSent) throws Refusal, InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return call.writes() ? write(entry, call, onSent) : read(entry, call, onSent);
    }

    /** What a result means to the script that asked for it. */
    static Answer answer(Call call, NamedTool tool, ToolResult result) {
        if (call.raw()) {
            return new Answer.Value(Json.write(result.raw()));
        }
        if (!result.isError()) {
            return new Answer.Value(result.valueJson(tool.tool()));
        }
        return new Answer.Rejection(toolError(tool, result));
    }

    static Failure outcomeUnknown(NamedTool tool, String why) {
        return new Failure(
                        ErrorCode.OUTCOME_UNKNOWN,
                        "%s was sent and never answered, so it may have taken effect; %s".formatted(tool.path(), why))
                .withHint(
                        tool.tool().traits().idempotent()
                                ? "It is safe to repeat."
                                : "Check with a read-only tool. If it took effect, catch this error or drop the call; if not, make that one call in a new run.");
    }

    private CallAnswer read(RunLog.Entry entry, ResolvedCall call, Runnable onSent)
            throws Refusal, InterruptedException {
        Optional<ReadCache.Key> key =
                services.cache().keyFor(call.tool(), services.user().qualify(call.digest()));
        Optional<ToolResult> cached = key.flatMap(services.cache()::get);
        ToolResult result;
        try {
            result = cached.isPresent() ? cached.get() : await(call, onSent);
        } catch (SourceException e) {
            throw new Refusal(failure(call, e));
        } catch (InterruptedException e) {
            log.note(entry, CallState.UNKNOWN, Optional.empty());
            throw e;
        }
        key.filter(_ -> cached.isEmpty() && !result.isError())
                .ifPresent(fresh -> services.cache().put(fresh, result));
        CallAnswer callAnswer = callAnswer(entry, call, result);
        int chars = callAnswer.answer() instanceof Answer.Value(String json)
                ? json.length()
                : result.text().length();
        log.noteResult(entry, result.isError() ? CallState.FAILED : CallState.DONE, result, chars);
        return callAnswer;
    }

    private CallAnswer write(RunLog.Entry entry, ResolvedCall call, Runnable onSent) throws InterruptedException {
        log.beforeWrite(entry);
        services.cache().outdate(call.tool());
        try {
            ToolResult result = await(call, onSent);
            log.afterWrite(
                    entry, result.isError() ? CallState.FAILED : CallState.DONE, Optional.of(result), Optional.empty());
            return callAnswer(entry, call, result);
        } catch (SourceException e) {
            CallState state = switch (e.kind()) {
                case UNAVAILABLE, REFUSED -> CallState.FAILED;
                case LOST, TIMED_OUT -> CallState.UNKNOWN;
                case TOO_LARGE -> CallState.DONE;
            };
            Failure failure = state == CallState.UNKNOWN
                    ? outcomeUnknown(call.tool(), "the server failed: " + e.getMessage())
                    : failure(call, e);
            if (state == CallState.UNKNOWN) {
                earlierCalls.noteUnknown(call);
            }
            log.afterWrite(entry, state, Optional.empty(), Optional.of(failure));
            return CallAnswer.of(new Answer.Rejection(failure));
        } finally {
            services.cache().outdate(call.tool());
        }
    }

    private CallAnswer callAnswer(RunLog.Entry entry, ResolvedCall call, ToolResult result) {
        Answer answer = answer(call.call(), call.tool(), result);
        if (answer instanceof Answer.Value(String json) && !call.call().raw()) {
            services.observations().noteResult(call.tool(), json);
        }
        return new CallAnswer(answer, () -> answer(call.call(), call.tool(), log.resultOf(entry)));
    }

    private ToolResult await(ResolvedCall call, Runnable onSent) throws InterruptedException {
        long start = System.nanoTime();
        String problem = "";
        try {
            return services.directory()
                    .source(call.tool().server())
                    .call(new ToolCall(call.tool().tool(), call.arguments(), client.forCall(), onSent));
        } catch (RuntimeException e) {
            SourceException failure = SourceException.from(e);
            problem = failure.kind() == SourceException.Kind.REFUSED ? "" : String.valueOf(failure.getMessage());
            throw failure;
        } finally {
            services.foundation()
                    .statistics()
                    .callEnded(call.tool().server().exact(), problem, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private static Failure toolError(NamedTool tool, ToolResult result) {
        return new Failure(ErrorCode.TOOL_ERROR, result.text().isBlank() ? tool.path() + " failed" : result.text())
                .withData(result.structured().map(Json::write).orElse(""));
    }

    private Failure failure(ResolvedCall call, SourceException cause) {
        String tool = call.tool().path();
        return switch (cause.kind()) {
            case UNAVAILABLE, LOST ->
                ToolDirectory.unavailable(call.tool().server(), cause).failure();
            case REFUSED -> new Failure(ErrorCode.TOOL_ERROR, cause.getMessage()).withData(cause.dataJson());
            case TIMED_OUT -> new Failure(ErrorCode.TIMEOUT, tool + " was cancelled: " + cause.getMessage());
            case TOO_LARGE ->
                services.limits().exceeded(Limit.TOOL_RESULT_BYTES, "The result of " + tool + " is too large");
        };
    }
}
