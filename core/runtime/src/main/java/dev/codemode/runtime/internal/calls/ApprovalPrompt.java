package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.Forecast;

/** Asks a person about calls while their run waits. */
public interface ApprovalPrompt {
    /** For when no person is at hand. */
    ApprovalPrompt NOBODY = (_, _) -> Choice.of(Decision.UNDECIDED);

    /** The person's answer. With {@code rest}, they also allow those tools for the rest of the run. */
    record Choice(Decision decision, boolean rest) {
        public static Choice of(Decision decision) {
            return new Choice(decision, false);
        }
    }

    /** The intent may be empty. The calls hold no secret. */
    Choice ask(String intent, Forecast forecast) throws InterruptedException;

    /** If not, the person is asked about each call by itself. */
    default boolean showsSeveralCalls() {
        return true;
    }
}
