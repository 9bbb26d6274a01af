package dev.codemode.runtime;

import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.journal.Decision;

/** A program's {@link Approver}, as the gate asks it. */
record ApproverPrompt(Approver approver) implements ApprovalPrompt {
    @Override
    public Decision ask(String tool, String argumentsJson) throws InterruptedException {
        return switch (approver.ask(tool, argumentsJson)) {
            case APPROVED -> Decision.APPROVED;
            case REJECTED -> Decision.REJECTED;
            case null, default -> Decision.UNDECIDED;
        };
    }
}
