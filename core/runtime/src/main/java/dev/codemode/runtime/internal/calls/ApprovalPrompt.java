package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.Decision;

/** Asks a person about a call while its run waits. */
public interface ApprovalPrompt {
    /** For when no person is at hand. */
    ApprovalPrompt NOBODY = (_, _) -> Decision.UNDECIDED;

    Decision ask(String tool, String argumentsJson) throws InterruptedException;
}
