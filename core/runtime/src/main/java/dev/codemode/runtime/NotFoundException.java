package dev.codemode.runtime;

/** There is no such run, snippet, job or trigger, or none that the user may know of. */
public final class NotFoundException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    NotFoundException(String message) {
        super(message);
    }
}
