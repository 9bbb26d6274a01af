package dev.codemode.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.Visits;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The MCP clients of one user, over HTTP. A classic client has a session, which is stored so that any node can take its
 * next request.
 */
final class HttpClients {
    private static final Duration IDLE_TIME = Duration.ofDays(7);

    private static final String REVISION = "revision";
    private static final int MAX_WATCHING_SESSIONS = 1000;

    private final String user;
    private final Visits sessions;
    private final Methods methods;
    private final ModernRequests modern;

    /** Only those with a request open on this node. */
    private final Map<String, Connection> active = new HashMap<>();

    /** By session, the least recently used first. A client that reconnects to another node has to subscribe again. */
    private final SequencedMap<String, WatchedResources> watched = new LinkedHashMap<>();

    HttpClients(Codemode codemode) {
        this.user = codemode.user().name();
        this.sessions = Hosting.of(codemode).sessions("mcp", IDLE_TIME);
        // Whoever holds the token can play the client, and answer its dialog.
        this.methods = new Methods(
                codemode.agentTools(),
                () -> Hosting.of(codemode).httpSettings().auth().clientApproval(),
                Hosting.of(codemode).peers(codemode.user()));
        this.modern = new ModernRequests(methods);
    }

    Listings.Subscription listen(Exchange exchange, Listings.Notifier notifier) {
        return methods.listings().subscribe(EnumSet.allOf(Listings.Kind.class), watchedBy(idOf(exchange)), notifier);
    }

    CompletableFuture<JsonNode> receiveModern(Frame.Messages frame, MessageSink sink) {
        return new Connection(
                        methods,
                        modern,
                        Connection.newSession(),
                        Json.object(),
                        Revisions.MODERN,
                        new WatchedResources(methods.tools()))
                .receive(frame, sink);
    }

    CompletableFuture<JsonNode> receiveClassic(Exchange exchange, Frame.Messages frame, MessageSink sink) {
        JsonNode first = frame.messages().getFirst();
        if (Rpc.method(first).equals("initialize")) {
            JsonNode details =
                    abilitiesIn(first.at("/params/capabilities")).put(REVISION, Connection.revisionFor(first));
            String id = sessions.open(new Visits.Visit(user, details));
            exchange.setHeader(McpHeaders.SESSION, id);
            return receive(id, details, frame, sink);
        }
        return receive(idOf(exchange), require(exchange).details(), frame, sink);
    }

    Visits.Visit require(Exchange exchange) {
        return find(exchange).orElseThrow(() -> new HttpProblem(404, "There is no such session; initialize again"));
    }

    Optional<Visits.Visit> find(Exchange exchange) {
        return sessions.find(idOf(exchange)).filter(session -> session.owner().equals(user));
    }

    void close(Exchange exchange) {
        var _ = require(exchange);
        sessions.close(idOf(exchange));
        activeOf(idOf(exchange)).ifPresent(Connection::cancelAll);
        Connection.cancelElsewhere(methods.peers(), journalNameOf(idOf(exchange)));
    }

    private synchronized CompletableFuture<JsonNode> receive(
            String id, JsonNode details, Frame.Messages frame, MessageSink sink) {

        Connection connection = active.computeIfAbsent(
                id,
                _ -> new Connection(
                        methods, modern, journalNameOf(id), details, Json.text(details.path(REVISION)), watchedBy(id)));
        CompletableFuture<JsonNode> response = connection.receive(frame, sink);
        var _ = response.whenCompleteAsync((_, _) -> forgetIfIdle(id), Thread::startVirtualThread);
        return response;
    }

    private synchronized WatchedResources watchedBy(String id) {
        WatchedResources resources = watched.getOrDefault(id, new WatchedResources(methods.tools()));
        watched.putLast(id, resources);
        if (watched.size() > MAX_WATCHING_SESSIONS) {
            watched.pollFirstEntry();
        }
        return resources;
    }

    private synchronized Optional<Connection> activeOf(String id) {
        return Optional.ofNullable(active.get(id));
    }

    private synchronized void forgetIfIdle(String id) {
        active.computeIfPresent(id, (_, connection) -> connection.isBusy() ? connection : null);
    }

    /** No more than is used, since it is stored. */
    private static ObjectNode abilitiesIn(JsonNode capabilities) {
        ObjectNode abilities = Json.object();
        for (Client.Ability ability : Client.Ability.values()) {
            JsonNode given = capabilities.path(ability.capability());
            if (given.isObject()) {
                ObjectNode kept = abilities.putObject(ability.capability());
                Stream.of("form", "url", "tools", "context").filter(given::has).forEach(kept::putObject);
            }
        }
        return abilities;
    }

    /** The id is as good as a password where there is no other, so the journal gets a digest of it. */
    private static String journalNameOf(String id) {
        return "s_" + Json.digest(id);
    }

    private static String idOf(Exchange exchange) {
        return exchange.header(McpHeaders.SESSION)
                .orElseThrow(() ->
                        new HttpProblem(400, "The header " + McpHeaders.SESSION + " is missing; initialize first"));
    }
}
