package dev.codemode.runtime.internal.common;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;

/** A call or a question that gets an error for its answer. */
public final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Failure failure;

    public Refusal(Failure failure) {
        super(failure.message(), null, false, false);
        this.failure = failure;
    }

    public Refusal(ErrorCode code, String message, String hint) {
        this(new Failure(code, message).withHint(hint));
    }

    public Failure failure() {
        return failure;
    }
}
