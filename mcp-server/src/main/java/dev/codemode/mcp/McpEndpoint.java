package dev.codemode.mcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.http.Authenticator;
import dev.codemode.http.Doorman;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.http.Route;
import dev.codemode.protocol.EventStream;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.User;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Streamable HTTP at {@code /mcp}, for classic clients with their sessions and for modern ones without. */
public final class McpEndpoint implements Route {
    public static final String PATH = "/mcp";

    /** A modern client cancels by hanging up, which only a write shows. */
    private static final Duration MODERN_KEEP_ALIVE = Duration.ofSeconds(1);

    private static final Duration CLASSIC_KEEP_ALIVE = Duration.ofSeconds(15);

    private final Authenticator authenticator;
    private final Map<User, HttpClients> clientsByUser = new ConcurrentHashMap<>();

    /** @deprecated Use the constructor that takes an {@link Authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public McpEndpoint(Codemode codemode, Doorman doorman) {
        this(codemode, doorman.authenticator());
    }

    public McpEndpoint(Codemode codemode, Authenticator authenticator) {
        this.authenticator = authenticator;
        // Servers are shared: a question goes to the client whose call it is about, and roots would be one client's.
        ObjectNode capabilities = Json.object()
                .set("elicitation", Json.object().set("form", Json.object()).set("url", Json.object()))
                .set("sampling", Json.object());
        Hosting.of(codemode).attach(new RemoteClient("", capabilities, RemoteClient.Asker.NONE));
    }

    @Override
    public boolean serve(Exchange exchange) throws IOException, InterruptedException {
        if (!exchange.path().matches(PATH + "/?")) {
            return false;
        }
        try {
            HttpClients clients = clientsOf(authenticator.admit(exchange));
            boolean hasSession = exchange.header(McpHeaders.SESSION).isPresent();
            switch (exchange.method()) {
                case "POST" -> post(exchange, clients);
                case String method when method.equals("GET") && hasSession -> listen(exchange, clients);
                case String method
                when method.equals("DELETE") && hasSession -> {
                    clients.close(exchange);
                    exchange.send(200);
                }
                default -> throw new HttpProblem(405, "POST a JSON-RPC message here").withHeader("Allow", "POST");
            }
        } catch (HttpProblem e) {
            e.headers().forEach(exchange::setHeader);
            exchange.send(
                    e.status(),
                    Rpc.error(NullNode.getInstance(), new RpcException(RpcException.INVALID_REQUEST, e.getMessage())));
        }
        return true;
    }

    private HttpClients clientsOf(Codemode codemode) {
        if (codemode.user().isPerson() && !codemode.user().isLocal()) {
            throw new HttpProblem(403, "This token is a person's, and can approve calls. Give the agent another");
        }
        return clientsByUser.computeIfAbsent(codemode.user(), _ -> new HttpClients(codemode));
    }

    private static void post(Exchange exchange, HttpClients clients) throws IOException, InterruptedException {
        exchange.requireType("application/json");
        byte[] body = exchange.body();
        if (!(Frame.read(new ByteArrayInputStream(body), body.length) instanceof Frame.Messages frame)
                || frame.messages().isEmpty()) {
            exchange.send(
                    400,
                    Rpc.error(
                            NullNode.getInstance(),
                            new RpcException(RpcException.PARSE_ERROR, "The body is no JSON-RPC message")));
            return;
        }
        JsonNode first = frame.messages().getFirst();
        String revision = exchange.header(McpHeaders.REVISION).orElse(Revisions.CLASSIC.getFirst());
        boolean isModern =
                frame.messages().stream().anyMatch(ModernRequests::isOne) || revision.equals(Revisions.MODERN);
        try {
            if (isModern) {
                MirroredHeaders.check(exchange, frame);
            } else if (!Revisions.CLASSIC.contains(revision)
                    && !Rpc.method(first).equals("initialize")) {
                throw ModernRequests.unsupported(revision);
            }
        } catch (RpcException e) {
            exchange.send(400, Rpc.error(Rpc.hasId(first) ? first.path("id") : NullNode.getInstance(), e));
            return;
        }
        boolean isListening = Rpc.method(first).equals("subscriptions/listen");
        if (isListening) {
            // Only a write shows that a client has gone, and without a stream there would never be one.
            if (!exchange.accepts(EventStream.MEDIA_TYPE) && !exchange.accepts("*/*")) {
                throw new HttpProblem(
                        406, "subscriptions/listen is answered with " + EventStream.MEDIA_TYPE + "; accept that");
            }
            exchange.markStanding();
        }
        continueTrace(exchange, first);
        BlockingQueue<JsonNode> outgoing = new LinkedBlockingQueue<>();
        relay(
                exchange,
                isModern
                        ? clients.receiveModern(frame, outgoing::add)
                        : clients.receiveClassic(exchange, frame, outgoing::add),
                outgoing,
                isModern,
                isListening || exchange.accepts(EventStream.MEDIA_TYPE));
    }

    /** A trace in the request's own {@code _meta} comes before that of the HTTP request. */
    private static void continueTrace(Exchange exchange, JsonNode request) {
        if (request.path("params") instanceof ObjectNode params
                && !params.path("_meta").isValueNode()
                && !params.path("_meta").isArray()
                && !params.path("_meta").has("traceparent")) {
            Trace.of(exchange::header)
                    .fields()
                    .forEach((name, value) -> params.withObjectProperty("_meta").put(name, value));
        }
    }

    /** Answers with plain JSON, unless there is something else to say first or the answer takes a while. */
    private static void relay(
            Exchange exchange,
            CompletableFuture<JsonNode> response,
            BlockingQueue<JsonNode> outgoing,
            boolean isModern,
            boolean canStream)
            throws InterruptedException {
        var _ = response.whenComplete((_, _) -> outgoing.add(MissingNode.getInstance()));

        try {
            while (true) {
                JsonNode next =
                        outgoing.poll((isModern ? MODERN_KEEP_ALIVE : CLASSIC_KEEP_ALIVE).toMillis(), MILLISECONDS);
                if (next != null && next.isMissingNode()) {
                    break;
                }
                if (canStream) {
                    exchange.sendEvent(Optional.ofNullable(next));
                }
            }
            finish(exchange, response.join(), isModern);
        } catch (IOException _) {
            // A classic client that has lost its connection has not thereby cancelled.
            if (isModern) {
                response.cancel(true);
            }
        }
    }

    private static void finish(Exchange exchange, JsonNode response, boolean isModern) throws IOException {
        if (exchange.isStreaming()) {
            exchange.sendEvent(Optional.of(response).filter(due -> !due.isMissingNode()));
        } else if (response.isMissingNode()) {
            exchange.send(202);
        } else {
            int status = switch (response.at("/error/code").asInt(0)) {
                case RpcException.INVALID_REQUEST, RpcException.UNSUPPORTED_REVISION -> 400;
                case RpcException.METHOD_NOT_FOUND -> isModern ? 404 : 200;
                default -> 200;
            };
            exchange.send(status, response);
        }
    }

    private static void listen(Exchange exchange, HttpClients clients) throws InterruptedException {
        var _ = clients.require(exchange);
        exchange.markStanding();
        BlockingQueue<JsonNode> outgoing = new LinkedBlockingQueue<>();
        try (Listings.Subscription _ =
                clients.listen(exchange, (method, params) -> outgoing.add(Rpc.notification(method, params)))) {
            exchange.sendEvent(Optional.empty());
            while (clients.find(exchange).isPresent()) {
                exchange.sendEvent(Optional.ofNullable(outgoing.poll(CLASSIC_KEEP_ALIVE.toMillis(), MILLISECONDS)));
            }
        } catch (IOException _) {
            // The client has stopped listening.
        }
    }
}
