package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.ErrorCode;

/** Gets a person's word on a call that needs one, together with all the calls that the script is expected to make next. */
public record ApprovalCheck(Secrets secrets) {
    /** Whether the call may be sent now. If not, the run has a request that waits with it. */
    boolean isApproved(RunCalls run, ResolvedCall call, Grants.Ticket ticket) throws Refusal, InterruptedException {
        if (ticket.rejection().isEmpty() && !ticket.isApproved()) {
            try (RunCalls.Turn _ = run.turnToAsk()) {
                // The answer to another call's question may have covered this one.
                if (ticket.rejection().isEmpty() && !ticket.isApproved() && !ticket.isIn(run.waiting())) {
                    ask(run, call);
                }
            }
        }
        if (ticket.rejection().isPresent()) {
            throw new Refusal(
                    ErrorCode.DENIED,
                    "A person rejected this call of " + call.tool().path(),
                    "Do not try it again unasked.");
        }
        return ticket.isApproved();
    }

    private void ask(RunCalls run, ResolvedCall call) throws InterruptedException {
        Forecast alone = Forecast.ofOnly(call, "");
        if (!run.waiting().isEmpty()) {
            run.addRequest(alone, ApprovalPrompt.Choice.of(Decision.UNDECIDED));
            return;
        }
        boolean several = run.approver().showsSeveralCalls();
        Forecast shown = several ? lookAhead(run, call) : alone;
        ApprovalPrompt.Choice choice = run.approver().ask(secrets.redact(run.intent()), redacted(shown));
        run.addRequest(several || choice.decision() != Decision.UNDECIDED ? shown : lookAhead(run, call), choice);
    }

    private static Forecast lookAhead(RunCalls run, ResolvedCall call) throws InterruptedException {
        Forecast forecast = run.lookAhead();
        return forecast.calls().stream().anyMatch(foreseen -> foreseen.is(call))
                ? forecast
                : Forecast.ofOnly(
                        call,
                        forecast.cutShort().isEmpty()
                                ? "The script took another path when it was played."
                                : forecast.cutShort());
    }

    private Forecast redacted(Forecast forecast) {
        return new Forecast(
                forecast.calls().stream()
                        .map(call -> new ForeseenCall(
                                call.number(),
                                call.tool(),
                                call.exactTool(),
                                call.digest(),
                                call.occurrence(),
                                call.writes(),
                                secrets.redact(call.arguments()),
                                false))
                        .toList(),
                secrets.redact(forecast.cutShort()));
    }
}
