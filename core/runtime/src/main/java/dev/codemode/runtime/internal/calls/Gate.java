package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.util.Optional;
import java.util.function.Supplier;

/** The one way from a run to a tool: resolve, apply the policy, look in the journal, validate, and only then send. */
public record Gate(
        Preflight preflight,
        CallResolver resolver,
        PolicyCheck policy,
        CallRecords records,
        ArgumentValidator validator,
        WriteGuard writeGuard,
        CallSender sender) {
    /** Blocks until the call is answered. {@code onSent} runs as soon as a later call cannot overtake this one. */
    public CallAnswer pass(RunCalls run, RunLog.Entry unresolved, Runnable onSent) throws InterruptedException {
        Optional<Failure> doomed = run.checkOnce(preflight);
        if (doomed.isPresent()) {
            return CallAnswer.of(new Answer.Halt(doomed.get()));
        }
        RunLog.Entry entry = unresolved;
        try {
            ResolvedCall call = resolver.resolve(entry.call(), run::countOccurrence);
            entry = entry.resolvedTo(call);
            run.toolsUsed().countCall();
            CallAnswer answered = admit(run, entry, call, onSent);
            if (answered.answer() instanceof Answer.Value) {
                run.toolsUsed().addSuccess(entry.number(), call);
            }
            return answered;
        } catch (Refusal e) {
            run.log().note(entry, CallState.FAILED, Optional.of(e.failure()));
            return CallAnswer.of(new Answer.Rejection(e.failure()));
        }
    }

    private CallAnswer admit(RunCalls run, RunLog.Entry entry, ResolvedCall call, Runnable onSent)
            throws Refusal, InterruptedException {
        Policy.Rule rule = policy.ruleFor(call);
        Optional<PastCall> past = run.earlierCalls().match(call);
        if (past.isPresent()) {
            return reuse(run.log(), entry, call, past.get());
        }
        validator.check(call.tool(), call.arguments());
        Optional<CallAnswer> heldBack = call.writes() ? writeGuard.holdBack(run, entry, call) : Optional.empty();
        if (heldBack.isPresent()) {
            return heldBack.get();
        }
        if (!policy.clears(run, call, rule)) {
            run.notePending(entry, call);
            return CallAnswer.of(new Answer.Halt(
                    new Failure(ErrorCode.APPROVAL_REQUIRED, call.tool().path() + " needs a person's approval")));
        }
        return sender.send(run, entry, call, onSent);
    }

    private CallAnswer reuse(RunLog log, RunLog.Entry entry, ResolvedCall call, PastCall past) throws Refusal {
        Supplier<Answer> stored = () -> Answers.of(call, records.ending(past));
        Answer answer = stored.get();
        if (past.state() == CallState.DONE) {
            log.note(entry, CallState.REUSED, Optional.empty());
        } else if (answer instanceof Answer.Rejection(Failure failure)) {
            throw new Refusal(failure);
        } else {
            // An error that was asked for raw. It is recorded anew, in case this run is paused as well.
            log.noteResult(entry, CallState.FAILED, new ToolResult(Json.parse(((Answer.Value) answer).json())), 0);
        }
        return new CallAnswer(answer, stored);
    }
}
