package dev.codemode.runtime.internal.background;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;

/** The error of a run whose process ended before it did. */
public final class Interruption {
    private Interruption() {}

    public static Failure of(String run) {
        return new Failure(ErrorCode.INTERRUPTED, "The gateway's process ended while the script was running")
                .withHint(
                        "Send resume: \"%s\" to carry on; no write is repeated. Do not send the script anew without it."
                                .formatted(run));
    }

    /** For the reply of the run that has carried it on. */
    static String remarkOn(String run) {
        return "The gateway's process ended during %s, and this run carried it on. No write was repeated, but reads may have been."
                .formatted(run);
    }
}
