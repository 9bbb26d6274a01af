package dev.codemode.catalog;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Where tools come from: an MCP server, a folder, a program's own code. Safe to use from many threads. */
public interface ToolSource extends AutoCloseable {

    /** The server's name, exactly as configured. */
    String name();

    /** Connects if need be, without blocking. Fails with {@link SourceException}. Cheapest if the future is kept. */
    CompletableFuture<Listing> listing();

    /** Like {@link #listing}, for when the one at hand may be out of date. */
    default CompletableFuture<Listing> freshListing() {
        return listing();
    }

    /**
     * Sends a call and waits for its answer, or throws {@link SourceException}. An interrupt ends the wait at once, and
     * asks the tool to stop, which may come too late.
     */
    ToolResult call(ToolCall call) throws InterruptedException;

    /** Its prompts and resources, if it is of a kind that has any. */
    default Optional<Offerings> offerings() {
        return Optional.empty();
    }

    /** For a source that had a listing before its gateway began: the next one is to be asked for afresh. */
    default void outdate() {}

    /** The client's roots are no longer those that it last gave. */
    default void rootsChanged() {}

    /** Changes when the source may have come to offer other tools. If empty, its listing is not stored. */
    default String fingerprint() {
        return "";
    }

    /**
     * Names the process or session that answers now, which may hold state of earlier calls. It is never the same after a
     * restart. Empty if none is open, or the source has no such thing.
     */
    default String instance() {
        return "";
    }

    /** The last time that it failed to start or ended by itself, if it has. Starts nothing. */
    default Optional<Outage> lastOutage() {
        return Optional.empty();
    }

    /** A sentence for each thing that its latest listing leaves out, or that will not work as its description says. */
    default List<String> warnings() {
        return List.of();
    }

    /** A sentence for each credential that tools of its latest listing ask for, and that it has not been given. */
    default List<String> neededCredentials() {
        return List.of();
    }

    /** Frees what it took to list the tools, unless one has been called. The listing stands. */
    default void rest() {}

    @Override
    default void close() {}

    /**
     * A time at which a server was found to be down.
     *
     * @param isOver whether it has been started again since
     * @param restarts how often it has been started again after an outage, this one or an earlier
     */
    record Outage(String reason, Instant at, boolean isOver, int restarts) {}

    /** What a source offers. The instructions are its own advice on using the tools, or empty. */
    record Listing(String instructions, List<Tool> tools) {
        public Listing {
            tools = List.copyOf(tools);
        }
    }
}
