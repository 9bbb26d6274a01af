package dev.codemode.catalog;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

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
    private final boolean passing;
    private final String dataJson;
    private final String resultJson;
    private final @Nullable Duration retryAfter;

    public SourceException(Kind kind, String message) {
        this(kind, message, false, "", "", null);
    }

    private SourceException(
            Kind kind,
            String message,
            boolean passing,
            String dataJson,
            String resultJson,
            @Nullable Duration retryAfter) {
        super(message);
        this.retryAfter = retryAfter;
        this.kind = kind;
        this.passing = passing;
        this.dataJson = dataJson;
        this.resultJson = resultJson;
    }

    /** A failure that another try may not meet. Whether one is safe is another matter. */
    public static SourceException passing(Kind kind, String message) {
        return new SourceException(kind, message, true, "", "", null);
    }

    /** For an interrupt that came before the call was sent, so that it is known to have had no effect. */
    public static SourceException cancelledUnsent() {
        Thread.currentThread().interrupt();
        return new SourceException(Kind.UNAVAILABLE, "the call was cancelled before it could be sent");
    }

    public SourceException withData(JsonNode data) {
        return new SourceException(
                kind, getMessage(), passing, data.isMissingNode() ? "" : Json.write(data), resultJson, retryAfter);
    }

    /** For a refusal that is a result like any other, unless the call is tried again. */
    public SourceException withResult(ToolResult result) {
        return new SourceException(kind, getMessage(), passing, dataJson, Json.write(result.raw()), retryAfter);
    }

    /** With how long the source has asked to be left alone, if it has. */
    public SourceException withRetryAfter(Optional<Duration> pause) {
        return new SourceException(kind, getMessage(), passing, dataJson, resultJson, pause.orElse(null));
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    public Optional<ToolResult> result() {
        return resultJson.isEmpty() ? Optional.empty() : Optional.of(new ToolResult(Json.parse(resultJson)));
    }

    public boolean isPassing() {
        return passing;
    }

    /** What the source sent along with its refusal, or empty. */
    public String dataJson() {
        return dataJson;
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
