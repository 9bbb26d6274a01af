package dev.codemode.runtime;

/** Asks a person about a call while its run waits. */
interface ApprovalPrompt {
    /** For when no person is at hand. */
    ApprovalPrompt NOBODY = (_, _) -> Decision.UNDECIDED;

    Decision ask(String tool, String argumentsJson) throws InterruptedException;
}
