package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import java.util.Optional;

/** A program's {@link Approver}, as the gate asks it. */
record ApproverPrompt(Approver approver) implements ApprovalPrompt {
    @Override
    public boolean showsSeveralCalls() {
        return approver instanceof ScriptApprover;
    }

    @Override
    public Choice ask(String intent, Forecast forecast) throws InterruptedException {
        if (!(approver instanceof ScriptApprover reviewer)) {
            ForeseenCall only = forecast.calls().getFirst();
            return Choice.of(
                    switch (approver.ask(only.tool(), Json.write(only.arguments()))) {
                        case APPROVED -> Decision.APPROVED;
                        case REJECTED -> Decision.REJECTED;
                        case null, default -> Decision.UNDECIDED;
                    });
        }
        ScriptApprover.Request request = new ScriptApprover.Request(
                Optional.of(intent).filter(text -> !text.isEmpty()),
                forecast.calls().stream()
                        .map(call -> new ScriptApprover.Call(call.number(), call.tool(), call.arguments()))
                        .toList(),
                Optional.of(forecast.cutShort()).filter(text -> !text.isEmpty()));
        return switch (reviewer.review(request)) {
            case APPROVE -> Choice.of(Decision.APPROVED);
            case APPROVE_REST -> new Choice(Decision.APPROVED, true);
            case REJECT -> Choice.of(Decision.REJECTED);
            case UNDECIDED -> Choice.of(Decision.UNDECIDED);
        };
    }
}
