package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Holds back the writes that must not go out now: in a dry run, or where a chain may have made them before. */
public record WriteGuard(CallRecords records, Redactor redactor) {
    private static final int SHOWN_ARGUMENT_CHARS = 1000;

    /** The answer for a write that must not go out now, if this is one. An expected write is known to be a new one, and no change of another. */
    Optional<CallAnswer> holdBack(RunCalls run, RunLog.Entry entry, ResolvedCall write, boolean isExpected)
            throws Refusal {
        if (run.earlierCalls().isUnknown(write) && !write.tool().tool().traits().idempotent()) {
            throw new Refusal(Answers.outcomeUnknown(write.tool(), "it was not sent again"));
        }
        if (run.isDryRun()) {
            run.noteHeld(entry, write);
            return Optional.of(CallAnswer.of(new Answer.Value("null")));
        }
        List<PastCall> replaced = run.earlierCalls().replacedBy(write);
        if (replaced.isEmpty() || isExpected) {
            return Optional.empty();
        }
        // A request with a key may be repeated by a machine, which has not looked at the difference.
        if (!run.hasKey()) {
            replaced.forEach(past -> run.log().markShown(past.id()));
        }
        run.log().note(entry, CallState.CHANGED, Optional.empty());
        return Optional.of(CallAnswer.of(new Answer.Halt(changedWrite(write, replaced.getFirst()))));
    }

    private Failure changedWrite(ResolvedCall write, PastCall earlier) {
        JsonNode before = records.arguments(earlier);
        return new Failure(
                        ErrorCode.CHANGED_WRITE,
                        "%s was already called with %s, and the script was about to call it with %s instead. That was not sent."
                                .formatted(
                                        write.tool().path(),
                                        redactor.excerpt(before, SHOWN_ARGUMENT_CHARS),
                                        redactor.excerpt(write.arguments(), SHOWN_ARGUMENT_CHARS)))
                .withHint(
                        "If both calls are wanted, resume again and it goes ahead. If not, restore the earlier arguments.")
                .withData(Json.write(Json.object().set("earlier", before).set("now", write.arguments())));
    }
}
