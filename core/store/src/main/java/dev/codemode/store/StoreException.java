package dev.codemode.store;

/** The database could not be opened, read or written. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StoreException(String message) {
        super(message);
    }

    StoreException(String message, Exception cause) {
        super(message + ": " + cause.getMessage(), cause);
    }

    /** For a message that says it all, and is not to end in the driver's. */
    static StoreException explaining(String message, Throwable cause) {
        StoreException explained = new StoreException(message);
        explained.initCause(cause);
        return explained;
    }
}
