package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolSource;
import dev.codemode.protocol.RpcException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Holds the connection to one MCP server. It connects on first use, and again on the first use after the connection has
 * ended, as soon as the {@link Breaker} allows.
 */
final class ConnectionManager implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(ConnectionManager.class.getName());

    private final McpServer server;
    private final ClientRelay relay;
    private final Consumer<JsonNode> onNotification;
    private final Breaker breaker = new Breaker();
    private @Nullable CompletableFuture<McpConnection> connection;
    private @Nullable RpcChannel channel;
    private ToolSource.@Nullable Outage outage;
    private boolean endNoted;
    private boolean closed;

    ConnectionManager(McpServer server, Client fallback, Consumer<JsonNode> onNotification) {
        this.server = server;
        this.relay = new ClientRelay(fallback);
        this.onNotification = onNotification;
    }

    /**
     * The connection, which is made if there is none. During the breaker's pause, a start that failed is returned again;
     * if the server died instead, the new start waits for the pause to end.
     */
    synchronized CompletableFuture<McpConnection> connection() {
        if (connection != null && (!connection.isDone() || current().isPresent())) {
            return connection;
        }
        if (connection != null
                && connection.isCompletedExceptionally()
                && breaker.pause().isPositive()
                && breaker.tripped().isEmpty()) {
            return connection;
        }
        noteEndBetweenCalls();
        Optional<String> tripped = breaker.tripped();
        if (tripped.isPresent()) {
            return CompletableFuture.failedFuture(new SourceException(Kind.UNAVAILABLE, tripped.get()));
        }
        endNoted = false;
        connection = CompletableFuture.supplyAsync(
                this::connect,
                CompletableFuture.delayedExecutor(breaker.pause().toNanos(), NANOSECONDS, Thread::startVirtualThread));
        return connection;
    }

    /** The connection, if there is one that works. */
    synchronized Optional<McpConnection> current() {
        return connection != null && connection.state() == Future.State.SUCCESS
                ? Optional.of(connection.resultNow()).filter(McpConnection::isOpen)
                : Optional.empty();
    }

    synchronized Optional<ToolSource.Outage> lastOutage() {
        noteEndBetweenCalls();
        return Optional.ofNullable(outage);
    }

    synchronized void noteAnswer() {
        breaker.noteSuccess();
    }

    /** Counts a process's death, once. A remote server that ends a session has not failed. */
    synchronized void noteEnd(String why) {
        if (connection != null
                && connection.state() == Future.State.SUCCESS
                && current().isEmpty()
                && !endNoted) {
            endNoted = true;
            if (server.isProcess()) {
                breaker.noteFailure(why);
                noteOutage(why);
            }
            connection.resultNow().retire();
        }
    }

    /** Gives up the connection, and returns what closes it. The next that is needed is made anew. */
    synchronized Runnable disconnect() {
        Optional<McpConnection> open = current();
        open.ifPresent(_ -> connection = null);
        return () -> open.ifPresent(McpConnection::close);
    }

    @Override
    public void close() {
        RpcChannel last;
        synchronized (this) {
            closed = true;
            last = channel;
        }
        if (last != null) {
            last.close();
        }
    }

    private McpConnection connect() {
        SourceException first = null;
        for (Transport.Opener opener : server.doors()) {
            try {
                return connectThrough(opener);
            } catch (SourceException e) {
                first = first == null ? e : first;
                if (e.kind() != Kind.REFUSED || e.retryAfter().isPresent()) {
                    first = e.kind() == Kind.UNAVAILABLE ? e : first;
                    break;
                }
            }
        }
        throw failed(Objects.requireNonNull(first));
    }

    private McpConnection connectThrough(Transport.Opener opener) {
        RpcChannel opening = begin();
        try {
            opening.open(opener);
            McpConnection connected = new McpConnection(
                    server.name(),
                    opening,
                    new Handshake(opening, server.bounds()).perform(server.revision()),
                    server.bounds());
            connected.onAlive();
            noteConnected();
            return connected;
        } catch (InterruptedException | RuntimeException e) {
            opening.close();
            throw e instanceof RpcException refusal ? refusal.asRefusal() : SourceException.from(e);
        }
    }

    private synchronized RpcChannel begin() {
        if (closed) {
            throw new SourceException(Kind.UNAVAILABLE, "it is no longer in use");
        }
        channel = new RpcChannel(server.name(), server.bounds(), relay, onNotification);
        return channel;
    }

    /** A refusal by a remote server that is up, such as for a missing login, does not count towards the breaker. */
    private synchronized SourceException failed(SourceException cause) {
        LOG.log(WARNING, "cannot connect to {0}: {1}", server.name(), cause.getMessage());
        String why = server.isProcess() ? server.place() + " did not start: " + cause.getMessage() : cause.getMessage();
        if (server.isProcess() || cause.isPassing() || cause.kind() == Kind.TIMED_OUT) {
            breaker.noteFailure(why);
        }
        noteOutage(why);
        return new SourceException(Kind.UNAVAILABLE, why);
    }

    private void noteEndBetweenCalls() {
        if (connection != null && connection.state() == Future.State.SUCCESS) {
            noteEnd("between calls, it " + connection.resultNow().howItEnded());
        }
    }

    private void noteOutage(String why) {
        outage = new ToolSource.Outage(why, Instant.now(), false, outage == null ? 0 : outage.restarts());
    }

    private synchronized void noteConnected() {
        if (outage != null && !outage.isOver()) {
            outage = new ToolSource.Outage(outage.reason(), outage.at(), true, outage.restarts() + 1);
        }
    }
}
