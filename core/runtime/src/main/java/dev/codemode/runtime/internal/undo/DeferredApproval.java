package dev.codemode.runtime.internal.undo;

import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import java.util.ArrayList;
import java.util.List;

/**
 * A person may think for minutes, and the check that came before the question is then out of date. So their approval
 * first pauses the undo. It is given when the undo, having checked again, asks about those calls or fewer.
 */
final class DeferredApproval implements ApprovalPrompt {
    private final ApprovalPrompt person;
    private List<String> approvedDigests = List.of();
    private Choice choice = Choice.of(Decision.UNDECIDED);
    private boolean hasPaused;

    DeferredApproval(ApprovalPrompt person) {
        this.person = person;
    }

    /** A run asks one question at a time, and its end comes after the last answer. */
    @Override
    public Choice ask(String intent, Forecast forecast) throws InterruptedException {
        List<String> asked = forecast.calls().stream().map(ForeseenCall::digest).toList();
        List<String> unused = new ArrayList<>(approvedDigests);
        approvedDigests = List.of();
        if (asked.stream().allMatch(unused::remove)) {
            return choice;
        }
        choice = person.ask(intent, forecast);
        if (choice.decision() != Decision.APPROVED) {
            return choice;
        }
        approvedDigests = asked;
        hasPaused = true;
        return Choice.of(Decision.UNDECIDED);
    }

    @Override
    public boolean showsSeveralCalls() {
        return person.showsSeveralCalls();
    }

    /** Whether an approval has paused the undo since this was last asked. */
    boolean takePause() {
        boolean paused = hasPaused;
        hasPaused = false;
        return paused;
    }
}
