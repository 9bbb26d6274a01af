package dev.codemode.sdk;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import io.modelcontextprotocol.spec.McpError;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says what the failure of an SDK client's call means. The SDK does not tell whether the request had gone out. */
final class ClientFailures {
    /** A bad request, an unknown method, bad arguments, a missing capability and a page to visit first. */
    private static final Set<Integer> REFUSED_UNDONE = Set.of(-32600, -32601, -32602, -32021, -32042);

    private ClientFailures() {}

    /** Any other error of a write, an internal one above all, may have come when its work was done. */
    static SourceException ofError(ToolCall call, int code, String message, @Nullable Object data) {
        boolean isSettled =
                REFUSED_UNDONE.contains(code) || call.tool().traits().readOnly();
        SourceException failure =
                new SourceException(isSettled ? SourceException.Kind.REFUSED : SourceException.Kind.LOST, message);
        return data == null ? failure : failure.withData(SdkJson.tree(data));
    }

    /** A timeout, a broken connection, or an answer that could not be read. */
    static SourceException ofSilence(RuntimeException failure) {
        return new SourceException(SourceException.Kind.LOST, describe(failure));
    }

    /** For what fails before a call is made. */
    static SourceException unavailable(RuntimeException failure) {
        return new SourceException(SourceException.Kind.UNAVAILABLE, describe(failure));
    }

    private static String describe(Throwable failure) {
        Throwable root = McpError.findRootCause(failure);
        return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    }
}
