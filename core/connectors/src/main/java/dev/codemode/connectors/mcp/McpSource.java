package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.ToolSource.Listing;
import dev.codemode.protocol.Rpc;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An MCP server, with a list of its tools that is kept up to date for as long as it runs. */
public final class McpSource implements ToolSource {
    private static final System.Logger LOG = System.getLogger(McpSource.class.getName());

    private final McpServer server;
    private final ConnectionManager connections;
    private final McpOfferings offerings;
    private final Thread poller = Thread.ofVirtual().unstarted(this::poll);
    private @Nullable CompletableFuture<Listing> listing;

    /** The connection that the listing came from. */
    private volatile @Nullable McpConnection listed;

    private boolean called;
    private volatile boolean hasLinked;

    /** The fallback client is asked whatever the server wants to know outside a call. */
    public McpSource(McpServer server, Client fallback) {
        this.server = server;
        this.connections = new ConnectionManager(server, fallback, this::onNotification);
        this.offerings = new McpOfferings(
                server, connections::current, this::currentlyListedConnection, this::connectionForCall);
    }

    @Override
    public String name() {
        return server.name();
    }

    @Override
    public synchronized CompletableFuture<Listing> listing() {
        if (listing == null || listing.isCompletedExceptionally()) {
            listing = CompletableFuture.supplyAsync(this::listAfresh, Thread::startVirtualThread);
            if (poller.getState() == Thread.State.NEW) {
                poller.start();
            }
        }
        return listing;
    }

    @Override
    public synchronized CompletableFuture<Listing> freshListing() {
        if (listing != null && listing.isDone()) {
            listing = null;
        }
        return listing();
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        McpConnection connection = connectionForCall();
        try {
            ToolResult result = connection.call(call);
            connections.noteAnswer();
            noteLinks(result, connection);
            return result;
        } catch (SourceException e) {
            connections.noteEnd(e.getMessage());
            throw e;
        }
    }

    @Override
    public Optional<Offerings> offerings() {
        return Optional.of(offerings);
    }

    @Override
    public List<String> warnings() {
        McpConnection latest = listed;
        return latest == null ? List.of() : latest.warnings();
    }

    @Override
    public void rootsChanged() {
        connections.current().ifPresent(McpConnection::rootsChanged);
    }

    @Override
    public String fingerprint() {
        return Json.digest(server.fingerprint().get());
    }

    /** A remote server outlives any connection to it, and does not say when it has started anew. */
    @Override
    public String instance() {
        return server.isProcess() ? connections.current().map(McpConnection::id).orElse("") : "";
    }

    @Override
    public Optional<Outage> lastOutage() {
        return connections.lastOutage();
    }

    @Override
    public void rest() {
        Runnable disconnect;
        synchronized (this) {
            if (called || listing == null || listing.state() != Future.State.SUCCESS) {
                return;
            }
            disconnect = connections.disconnect();
        }
        disconnect.run();
    }

    @Override
    public void close() {
        poller.interrupt();
        connections.close();
    }

    /** A link needs the tool that reads resources, which a server that lists none has not been given. */
    private void noteLinks(ToolResult result, McpConnection connection) {
        if (!hasLinked
                && !result.links().isEmpty()
                && !connection.capabilityTools().containsValue(CapabilityTool.READ_RESOURCE)) {
            synchronized (this) {
                hasLinked = true;
                listing = null;
            }
            offerings.outdate();
        }
    }

    /** With a listing that is newer than the last notice of a change. */
    private McpConnection currentlyListedConnection() {
        try {
            var _ = Detached.await(listing());
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
        return listedConnection();
    }

    private McpConnection connectionForCall() {
        synchronized (this) {
            called = true;
        }
        return listedConnection();
    }

    /** A server that was started anew may have other tools than before. */
    @SuppressWarnings("ReferenceEquality")
    private McpConnection listedConnection() {
        try {
            McpConnection connection = Detached.await(connections.connection());
            if (connection != listed) {
                Detached.await(freshListing());
            }
            return connection;
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        } catch (SourceException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, e.getMessage());
        }
    }

    /** A session that the server has forgotten shows only when it is used, and a new one is worth one more try. */
    private Listing listAfresh() {
        for (boolean mayRetry = true; ; mayRetry = false) {
            try {
                McpConnection connection = Detached.await(connections.connection());
                Listing fresh = connection.list(hasLinked);
                listed = connection;
                return fresh;
            } catch (SourceException e) {
                connections.noteEnd(e.getMessage());
                if (!e.isPassing() || e.retryAfter().isPresent() || !mayRetry) {
                    throw e;
                }
            } catch (InterruptedException _) {
                throw SourceException.cancelledUnsent();
            }
        }
    }

    private void onNotification(JsonNode message) {
        if (Rpc.method(message).endsWith("/list_changed")) {
            synchronized (this) {
                listing = null;
            }
        }
        offerings.onNotification(message);
    }

    private void poll() {
        try {
            while (true) {
                Thread.sleep(server.bounds().pollInterval());
                Optional<McpConnection> connection = connections.current();
                connection.ifPresent(McpConnection::onAlive);
                offerings.dropLapsedSubscriptions();
                if (connection.isPresent() && !connection.get().announcesChanges("tools")) {
                    update(connection.get());
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** The list at hand stands unless a different one arrives. */
    private void update(McpConnection connection) throws InterruptedException {
        try {
            Listing fresh = connection.list(hasLinked);
            synchronized (this) {
                if (listing != null
                        && listing.state() == Future.State.SUCCESS
                        && !listing.resultNow().equals(fresh)) {
                    listing = CompletableFuture.completedFuture(fresh);
                }
            }
        } catch (SourceException e) {
            LOG.log(INFO, "cannot ask {0} for its tools: {1}", name(), e.getMessage());
        }
    }
}
