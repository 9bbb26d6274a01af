package dev.codemode.runtime;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;

/** A call or a question that gets an error for its answer. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Failure failure;

    Refusal(Failure failure) {
        super(failure.message(), null, false, false);
        this.failure = failure;
    }

    Refusal(ErrorCode code, String message, String hint) {
        this(new Failure(code, message).withHint(hint));
    }

    Failure failure() {
        return failure;
    }
}
