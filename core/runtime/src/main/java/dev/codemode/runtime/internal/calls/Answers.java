package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;

/** What a tool's result, or the lack of one, means to the script that made the call. */
public final class Answers {
    private Answers() {}

    static Answer of(ResolvedCall call, ToolResult result) {
        if (call.call().raw()) {
            return new Answer.Value(Json.write(result.raw()));
        }
        if (!result.isError()) {
            return new Answer.Value(result.valueJson(call.tool().tool()));
        }
        return new Answer.Rejection(toolError(call.tool(), result));
    }

    /** What an earlier call came to, as the answer to the same call made now. */
    public static Answer of(ResolvedCall call, CallRecords.Ending earlier) {
        return switch (earlier) {
            case CallRecords.Ending.Answered(ToolResult result) -> of(call, result);
            case CallRecords.Ending.Failed(Failure failure) -> new Answer.Rejection(failure);
        };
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

    private static Failure toolError(NamedTool tool, ToolResult result) {
        return new Failure(ErrorCode.TOOL_ERROR, result.text().isBlank() ? tool.path() + " failed" : result.text())
                .withData(result.structured().map(Json::write).orElse(""));
    }
}
