package dev.codemode.catalog;

import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** A source gave no result. The kind says whether the call may have taken effect all the same. */
public final class SourceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public enum Kind {
        /** Nothing was sent. */
        UNAVAILABLE,
        /** The source answered with a protocol error. */
        REFUSED,
        /** The call was sent, and the source went away before it answered. */
        LOST,
        /** The call was sent, and not answered in the time that the source is allowed. */
        TIMED_OUT,
        /** The source answered, with more than may be read. */
        TOO_LARGE
    }

    private final Kind kind;

    public SourceException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    /** The failure behind a future's wrapping. One that no source described may have had any effect. */
    public static SourceException from(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null && (failure instanceof CompletionException || failure instanceof ExecutionException)) {
            return from(cause);
        }
        return failure instanceof SourceException known ? known : new SourceException(Kind.LOST, failure.toString());
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
