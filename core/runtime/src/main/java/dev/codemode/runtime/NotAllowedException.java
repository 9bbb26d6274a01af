package dev.codemode.runtime;

/** The user may not do that. */
public final class NotAllowedException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    NotAllowedException(String message) {
        super(message);
    }
}
