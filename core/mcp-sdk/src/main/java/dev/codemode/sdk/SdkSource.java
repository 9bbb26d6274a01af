package dev.codemode.sdk;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.DefaultedArguments;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A server for scripts, made of what a program has built with the MCP Java SDK. Give it to
 * {@link dev.codemode.runtime.Codemode.Builder#source}. A client stays the program's own, and is not closed.
 *
 * <p>The SDK does not say whether a request that failed had been sent. So a write through a client counts as one of
 * unknown outcome unless the server plainly refused it, and is never sent again.
 */
public final class SdkSource implements ToolSource {
    private final String name;
    private final Backend backend;
    private final List<Glob> readOnly;
    private @Nullable CompletableFuture<Listing> listing;

    private SdkSource(String name, Backend backend, List<Glob> readOnly) {
        this.name = name;
        this.backend = backend;
        this.readOnly = readOnly;
    }

    /** The tools of a client's server. The client is initialized on first use, if it is not yet. */
    public static SdkSource ofClient(String name, McpSyncClient client) {
        return new SdkSource(name, new ClassicClient(client), List.of());
    }

    /** The same, for the SDK's client of revision 2026-07-28. */
    public static SdkSource ofClient(String name, io.modelcontextprotocol.modern.client.McpSyncClient client) {
        return new SdkSource(name, new ModernClient(client), List.of());
    }

    /** Tools that were written for an SDK server. Their handlers are called directly, each on a virtual thread. */
    public static SdkSource ofTools(String name, List<SyncToolSpecification> tools) {
        return ofHandlers(name, tools.stream().map(tool -> new Handlers.Handler(tool.tool(), tool.callHandler())));
    }

    /** The same, for tools of a stateless server. */
    public static SdkSource ofStatelessTools(
            String name, List<McpStatelessServerFeatures.SyncToolSpecification> tools) {
        return ofHandlers(
                name,
                tools.stream()
                        .map(tool -> new Handlers.Handler(
                                tool.tool(),
                                (exchange, request) ->
                                        tool.callHandler().apply(exchange.transportContext(), request))));
    }

    /** A copy in which the tools that these globs match count as read-only, whatever their annotations say. */
    public SdkSource withReadOnly(String... globs) {
        return new SdkSource(
                name,
                backend,
                Stream.concat(readOnly.stream(), Stream.of(globs).map(Glob::new))
                        .toList());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public synchronized CompletableFuture<Listing> listing() {
        if (listing == null || listing.isCompletedExceptionally()) {
            listing = CompletableFuture.supplyAsync(this::list, Thread::startVirtualThread);
        }
        return listing;
    }

    /** A script that calls an unknown tool makes the gateway ask this. So may a client's {@code toolsChangeConsumer}. */
    @Override
    public synchronized CompletableFuture<Listing> freshListing() {
        listing = null;
        return listing();
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        return Detached.call(() -> new ToolResult(SdkJson.tree(backend.call(call))));
    }

    private static SdkSource ofHandlers(String name, Stream<Handlers.Handler> handlers) {
        return new SdkSource(name, new Handlers(handlers.toList()), List.of());
    }

    private Listing list() {
        Backend.Offer offer = backend.list();
        return new Listing(
                offer.instructions(),
                offer.tools().stream()
                        .map(tool -> DefaultedArguments.madeOptionalIn(Tool.fromMcp(SdkJson.tree(tool))))
                        .map(tool -> readOnly.stream().anyMatch(glob -> glob.matches(tool.name()))
                                ? tool.withTraits(Tool.Traits.READ_ONLY)
                                : tool)
                        .toList());
    }
}
