package dev.codemode.connectors;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.concurrent.CompletableFuture;

/** A configured server that cannot be started. It keeps its name, so that using it explains why. */
record UnavailableSource(String name, String reason) implements ToolSource {

    @Override
    public CompletableFuture<Listing> listing() {
        return CompletableFuture.failedFuture(new SourceException(SourceException.Kind.UNAVAILABLE, reason));
    }

    @Override
    public ToolResult call(ToolCall call) {
        throw new SourceException(SourceException.Kind.UNAVAILABLE, reason);
    }
}
