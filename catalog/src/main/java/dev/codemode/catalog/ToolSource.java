package dev.codemode.catalog;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** Where tools come from: an MCP server, a folder, a program's own code. Safe to use from many threads. */
public interface ToolSource extends AutoCloseable {

    /** The server's name, exactly as configured. */
    String name();

    /** Connects if need be, without blocking. Fails with {@link SourceException}. Cheapest if the future is kept. */
    CompletableFuture<Listing> listing();

    /**
     * Sends a call without waiting for its answer; calls reach the tool in the order of these invocations. The
     * future fails with {@link SourceException}. Cancelling it asks the tool to stop, which may come too late.
     */
    CompletableFuture<ToolResult> call(Tool tool, JsonNode arguments);

    /** Changes when the source may have come to offer other tools. If empty, its listing is not stored. */
    default String fingerprint() {
        return "";
    }

    /** Frees what it took to list the tools, unless one has been called. The listing stands. */
    default void rest() {}

    @Override
    default void close() {}

    /** What a source offers. The instructions are its own advice on using the tools, or empty. */
    record Listing(String instructions, List<Tool> tools) {
        public Listing {
            tools = List.copyOf(tools);
        }
    }
}
