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
        ApprovalCheck approvals,
        WriteListener listener,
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
            Grants.Ticket ticket = run.grants().ticketFor(call);
            Policy.Rule rule = policy.ruleFor(call);
            Standing standing = Standing.of(call, rule, run.earlierCalls(), run.counterparts());
            Optional<CallAnswer> known = fromJournal(run, entry, call, standing);
            CallAnswer answered =
                    known.isPresent() ? known.get() : send(run, entry, call, rule, standing, ticket, onSent);
            if (answered.answer() instanceof Answer.Value) {
                run.toolsUsed().addSuccess(entry.number(), call);
                ticket.answered(answered.again());
            }
            return answered;
        } catch (Refusal e) {
            run.log().note(entry, CallState.FAILED, Optional.of(e.failure()));
            return CallAnswer.of(new Answer.Rejection(e.failure()));
        }
    }

    /** The answer of a call that need not be sent. */
    private Optional<CallAnswer> fromJournal(RunCalls run, RunLog.Entry entry, ResolvedCall call, Standing standing)
            throws Refusal {
        return switch (standing) {
            case Standing.Settled(PastCall past, boolean isAltered) ->
                Optional.of(reuse(run, isAltered ? entry.takenFor(past) : entry, call, past, isAltered));
            case Standing.Reread(PastCall past)
            when run.reads().keeps(past) -> Optional.of(reuse(run, entry, call, past, false));
            case Standing.Reread(PastCall past) ->
                justRead(
                        run,
                        entry,
                        call,
                        run.reads().replacementOf(past).or(() -> run.reads().remembered(call)));
            case Standing.New _ -> justRead(run, entry, call, run.reads().remembered(call));
        };
    }

    private CallAnswer send(
            RunCalls run,
            RunLog.Entry entry,
            ResolvedCall call,
            Policy.Rule rule,
            Standing standing,
            Grants.Ticket ticket,
            Runnable onSent)
            throws Refusal, InterruptedException {
        validator.check(call.tool(), call.arguments());
        Optional<CallAnswer> heldBack = call.writes()
                ? writeGuard.holdBack(run, entry, call, standing.equals(new Standing.New(true)))
                : Optional.empty();
        if (heldBack.isPresent()) {
            return heldBack.get();
        }
        if (rule.action() == Policy.Action.ASK && !approvals.isApproved(run, call, ticket)) {
            run.log().note(entry, CallState.PENDING, Optional.empty());
            return CallAnswer.of(new Answer.Halt(
                    new Failure(ErrorCode.APPROVAL_REQUIRED, call.tool().path() + " needs a person's approval")));
        }
        policy.count(call, rule);
        run.answers().expect(call.call());
        try (WriteListener.Sending _ = call.writes() ? listener.beforeWrite(run, entry, call) : () -> {}) {
            ticket.spend(run.log());
            return sender.send(run, entry, call, standing instanceof Standing.New, onSent);
        }
    }

    private Optional<CallAnswer> justRead(
            RunCalls run, RunLog.Entry entry, ResolvedCall call, Optional<CallRecords.Ending> fresh) throws Refusal {
        return switch (fresh.orElse(null)) {
            case null -> Optional.empty();
            case CallRecords.Ending.Answered(ToolResult result) ->
                Optional.of(sender.deliver(run, entry, call, result));
            case CallRecords.Ending.Failed(Failure failure) -> throw new Refusal(failure);
        };
    }

    private CallAnswer reuse(RunCalls run, RunLog.Entry entry, ResolvedCall call, PastCall past, boolean isAltered)
            throws Refusal {
        if (past.state() == CallState.UNKNOWN) {
            throw new Refusal(Answers.outcomeUnknown(call.tool(), "it was not sent again"));
        }
        Supplier<Answer> stored = () -> Answers.of(call, records.ending(past));
        CallRecords.Ending ending = records.ending(past);
        Answer answer = Answers.of(call, ending);
        if (ending instanceof CallRecords.Ending.Answered(ToolResult result)) {
            run.tally().noteResult(call, result, answer);
        }
        if (past.state() != CallState.FAILED) {
            run.log().note(entry, CallState.REUSED, Optional.empty());
            run.tally().noteReuse(call, past, isAltered);
        } else if (answer instanceof Answer.Rejection(Failure failure)) {
            throw new Refusal(failure);
        } else {
            // An error that was asked for raw. It is recorded anew, in case this run is paused as well.
            run.log()
                    .noteResult(entry, CallState.FAILED, new ToolResult(Json.parse(((Answer.Value) answer).json())), 0);
        }
        return new CallAnswer(answer, stored);
    }
}
