package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;

/** Code that cannot be run as it stands. */
final class RefusedCodeException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Failure failure;

    RefusedCodeException(Failure failure) {
        super(failure.message(), null, false, false);
        this.failure = failure;
    }

    static RefusedCodeException syntax(String message, int line, String hint) {
        return new RefusedCodeException(new Failure(ErrorCode.SYNTAX_ERROR, message, hint, line, ""));
    }

    Failure failure() {
        return failure;
    }
}
