package dev.codemode.runtime;

/** A job was not queued, because too many are. */
public final class QueueFullException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    QueueFullException(String message) {
        super(message);
    }
}
