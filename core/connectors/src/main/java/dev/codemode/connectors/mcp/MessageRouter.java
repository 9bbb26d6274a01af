package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.internal.Tenant;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.Rpc;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Routes what one server sends: a response to the open request with its id, progress to that request's client, and all
 * else to a listener.
 */
final class MessageRouter {
    /** For a message that did not come on any request's own stream. */
    static final long UNRELATED = -1;

    private static final System.Logger LOG = System.getLogger(MessageRouter.class.getName());

    /** Takes what is no response. The clients are those whose calls the message may be about. */
    interface Listener {
        void onMessage(JsonNode message, List<Client> clients);
    }

    /** Lasts until it is closed. */
    interface Following extends AutoCloseable {
        @Override
        void close();
    }

    private record Open(CompletableFuture<JsonNode> response, Optional<Client> client) {}

    /** A user's call that was given up on. The server may still be at work on it, and need never answer. */
    private record Abandoned(Tenant user, long since) {}

    private static final Duration ABANDONED_FOR = Duration.ofHours(1);

    private final Map<Long, Abandoned> abandoned = new ConcurrentHashMap<>();
    private final String server;
    private final int maxBytes;
    private final Listener listener;
    private final Map<Long, Open> open = new ConcurrentHashMap<>();

    MessageRouter(String server, int maxBytes, Listener listener) {
        this.server = server;
        this.maxBytes = maxBytes;
        this.listener = listener;
    }

    int maxBytes() {
        return maxBytes;
    }

    /** The response to a request that is about to be sent. It has a client unless the gateway asks for itself. */
    CompletableFuture<JsonNode> expect(long id, Optional<Client> client) {
        CompletableFuture<JsonNode> response = new CompletableFuture<>();
        open.put(id, new Open(response, client));
        return response;
    }

    /** Treats a request that has been answered as still open. */
    Following follow(long id, Client client) {
        var _ = expect(id, Optional.of(client));
        return () -> open.remove(id);
    }

    boolean isOpen(long id) {
        return open.containsKey(id);
    }

    /** Returns whether the request was still open. */
    boolean fail(long id, RuntimeException failure) {
        Open request = open.remove(id);
        return request != null && request.response().completeExceptionally(failure);
    }

    /** Like {@link #fail}, for a request that the server has been sent. It is noted first, so that no question slips between. */
    boolean abandon(long id) {
        forgetOldAbandoned();
        clientOf(id)
                .flatMap(client -> client.detail(Tenant.class))
                .ifPresent(user -> abandoned.put(id, new Abandoned(user, System.nanoTime())));
        boolean wasOpen = fail(id, new CancellationException());
        if (!wasOpen) {
            abandoned.remove(id);
        }
        return wasOpen;
    }

    void failAll(SourceException failure) {
        open.keySet().forEach(id -> fail(id, failure));
    }

    /** Reads one line, event or body. */
    void receive(InputStream frame, long related) throws IOException {
        // Elsewhere a message that is too large is read on for its id. Here that is known, and the rest may be endless.
        InputStream bounded = related == UNRELATED ? frame : new ByteArrayInputStream(frame.readNBytes(maxBytes + 1));
        switch (Frame.read(bounded, maxBytes)) {
            case Frame.Messages(List<JsonNode> messages, var _) ->
                messages.forEach(message -> receive(message, related));
            case Frame.TooLarge(JsonNode id) -> {
                LOG.log(WARNING, "{0} sent a message of over {1} bytes", server, maxBytes);
                fail(id.asLong(related), new SourceException(Kind.TOO_LARGE, "its answer is too large"));
            }
            case Frame.NotJson(JsonNode id, String why, String start) -> {
                LOG.log(INFO, "{0} sent something that is not JSON: {1}", server, start);
                fail(id.asLong(UNRELATED), new SourceException(Kind.LOST, "its answer is not readable: " + why));
            }
        }
    }

    private void receive(JsonNode message, long related) {
        if (Rpc.isResponse(message)) {
            long id = Rpc.hasId(message) ? message.path("id").asLong(UNRELATED) : related;
            Open request = open.remove(id);
            abandoned.remove(id);
            if (request != null) {
                request.response().complete(message);
            }
        } else if (Rpc.method(message).equals(Rpc.PROGRESS)) {
            // A request's id is also its token for progress.
            clientOf(message.at("/params/progressToken").asLong(UNRELATED))
                    .ifPresent(client -> client.progress(message.path("params")));
        } else {
            listener.onMessage(
                    message,
                    related == UNRELATED
                            ? allClients()
                            : clientOf(related).stream().toList());
        }
    }

    /** Those with open calls, and a client that cannot be asked if another user has abandoned one. */
    private List<Client> allClients() {
        List<Client> clients = open.values().stream()
                .flatMap(request -> request.client().stream())
                .toList();
        forgetOldAbandoned();
        boolean mayBeAnothers = abandoned.values().stream()
                .anyMatch(call -> clients.stream()
                        .anyMatch(client -> !client.detail(Tenant.class).equals(Optional.of(call.user()))));
        return mayBeAnothers
                ? Stream.concat(Stream.of(Client.NONE), clients.stream()).toList()
                : clients;
    }

    private void forgetOldAbandoned() {
        abandoned.values().removeIf(call -> System.nanoTime() - call.since() > ABANDONED_FOR.toNanos());
    }

    private Optional<Client> clientOf(long id) {
        return Optional.ofNullable(open.get(id)).flatMap(Open::client);
    }
}
