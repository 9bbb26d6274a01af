package dev.codemode.connectors;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An MCP server. It is started when first needed, and again when it is needed after its death. */
final class McpSource implements ToolSource {
    private static final System.Logger LOG = System.getLogger(McpSource.class.getName());
    private static final Executor BACKGROUND = Thread::startVirtualThread;
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(250);
    private static final Duration MAX_BACKOFF = Duration.ofSeconds(30);

    private final StdioServer server;
    private @Nullable CompletableFuture<McpConnection> connection;
    private @Nullable CompletableFuture<Listing> listing;
    private @Nullable ServerProcess process;
    private Duration backoff = FIRST_BACKOFF;
    private long nextStart = System.nanoTime();
    private volatile boolean called;
    private boolean closed;

    McpSource(StdioServer server) {
        this.server = server;
    }

    @Override
    public String name() {
        return server.name();
    }

    @Override
    public synchronized CompletableFuture<Listing> listing() {
        if (listing == null || listing.isCompletedExceptionally()) {
            listing = connection().thenApplyAsync(McpConnection::list, BACKGROUND);
        }
        return listing;
    }

    @Override
    public CompletableFuture<ToolResult> call(Tool tool, JsonNode arguments) {
        called = true;
        try {
            return connection().get().call(tool, arguments);
        } catch (ExecutionException e) {
            return CompletableFuture.failedFuture(e);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return CompletableFuture.failedFuture(new SourceException(Kind.UNAVAILABLE, "it was still starting"));
        }
    }

    @Override
    public String fingerprint() {
        return Json.digest(name() + server.marks() + server.command().fingerprint());
    }

    @Override
    public void rest() {
        ServerProcess idle;
        synchronized (this) {
            if (called || process == null || listing == null || listing.state() != CompletableFuture.State.SUCCESS) {
                return;
            }
            idle = process;
            connection = null;
        }
        idle.stop();
    }

    @Override
    public void close() {
        ServerProcess running;
        synchronized (this) {
            closed = true;
            running = process;
        }
        if (running != null) {
            running.stop();
        }
    }

    /** A start that failed stands as the answer until its backoff is over. */
    private synchronized CompletableFuture<McpConnection> connection() {
        if (connection == null
                || (connection.isCompletedExceptionally() && System.nanoTime() - nextStart >= 0)
                || (connection.state() == CompletableFuture.State.SUCCESS
                        && !connection.resultNow().isOpen())) {
            connection = CompletableFuture.supplyAsync(this::connect, BACKGROUND);
        }
        return connection;
    }

    private McpConnection connect() {
        ServerProcess started = null;
        try {
            started = start();
            McpConnection opened = new McpConnection(server, started, this::forgetListing);
            opened.initialize();
            noteStart(true);
            return opened;
        } catch (IOException | SourceException e) {
            LOG.log(WARNING, "cannot start {0}: {1}", name(), e.getMessage());
            noteStart(false);
            if (started != null) {
                started.stop();
            }
            throw new SourceException(
                    Kind.UNAVAILABLE,
                    "%s did not start: %s".formatted(server.command().program(), e.getMessage()));
        }
    }

    private synchronized ServerProcess start() throws IOException {
        if (closed) {
            throw new IOException("the gateway is shutting down");
        }
        process = new ServerProcess(name(), server.command().start());
        return process;
    }

    private synchronized void noteStart(boolean succeeded) {
        nextStart = System.nanoTime() + backoff.toNanos();
        Duration doubled = backoff.multipliedBy(2);
        backoff = succeeded ? FIRST_BACKOFF : doubled.compareTo(MAX_BACKOFF) < 0 ? doubled : MAX_BACKOFF;
    }

    private synchronized void forgetListing() {
        listing = null;
    }
}
