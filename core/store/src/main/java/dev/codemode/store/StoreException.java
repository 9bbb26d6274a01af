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
}
