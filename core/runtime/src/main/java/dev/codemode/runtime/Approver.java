package dev.codemode.runtime;

/** Asks a person about each call that the policy does not simply allow. A {@link ScriptApprover} asks once for a script. */
@FunctionalInterface
public interface Approver {
    /** For when no person is at hand. */
    Approver NOBODY = (_, _) -> Decision.UNDECIDED;

    enum Decision {
        APPROVED,
        REJECTED,
        /** Pauses the run until {@link Runs#approve} or {@link Runs#reject}. */
        UNDECIDED
    }

    /** May block: the wait does not count against the run's timeout. It is interrupted if the run ends meanwhile. */
    Decision ask(String tool, String argumentsJson) throws InterruptedException;
}
