package dev.codemode.mcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.mcp.http.Exchange;
import dev.codemode.mcp.http.HttpProblem;
import dev.codemode.mcp.http.Route;
import dev.codemode.protocol.EventStream;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Codemode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Streamable HTTP at {@code /mcp}, for classic clients with their sessions and for modern ones without. */
public final class McpEndpoint implements Route {
    public static final String PATH = "/mcp";

    /** A modern client cancels by hanging up, which only a write shows. */
    private static final Duration MODERN_BEAT = Duration.ofSeconds(1);

    private static final Duration CLASSIC_BEAT = Duration.ofSeconds(15);

    private final Methods methods;
    private final ModernRequests modern;
    private final HttpSessions sessions;

    public McpEndpoint(Codemode codemode) {
        this.methods = new Methods(codemode.agentTools());
        this.modern = new ModernRequests(methods);
        this.sessions = new HttpSessions(methods, modern);
        // Servers are shared, so each question goes to the client whose call it is about. Roots could only be one
        // client's.
        ObjectNode capabilities =
                Json.object().set("elicitation", Json.object()).set("sampling", Json.object());
        codemode.attach(new RemoteClient("", capabilities, RemoteClient.Asker.NONE));
    }

    @Override
    public boolean serve(Exchange exchange) throws IOException, InterruptedException {
        if (!exchange.path().matches(PATH + "/?")) {
            return false;
        }
        try {
            boolean hasSession = exchange.header(McpHeaders.SESSION).isPresent();
            switch (exchange.method()) {
                case "POST" -> post(exchange);
                case String method when method.equals("GET") && hasSession -> listen(exchange);
                case String method
                when method.equals("DELETE") && hasSession -> {
                    sessions.close(exchange);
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

    private void post(Exchange exchange) throws IOException, InterruptedException {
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
        Connection connection = isModern
                ? new Connection(methods, modern, Connection.newSession(), Json.object())
                : Rpc.method(first).equals("initialize") ? sessions.open(exchange, first) : sessions.find(exchange);
        relay(exchange, connection, frame, isModern);
    }

    /** Answers with plain JSON, unless there is something else to say first or the answer takes a while. */
    private void relay(Exchange exchange, Connection connection, Frame.Messages frame, boolean isModern)
            throws InterruptedException {
        BlockingQueue<JsonNode> outgoing = new LinkedBlockingQueue<>();
        CompletableFuture<JsonNode> response = connection.receive(frame, outgoing::add);
        var _ = response.whenComplete((_, _) -> outgoing.add(MissingNode.getInstance()));
        boolean canStream = exchange.accepts(EventStream.MEDIA_TYPE);
        try {
            while (true) {
                JsonNode next = outgoing.poll((isModern ? MODERN_BEAT : CLASSIC_BEAT).toMillis(), MILLISECONDS);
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

    private void listen(Exchange exchange) throws InterruptedException {
        var _ = sessions.find(exchange);
        BlockingQueue<JsonNode> outgoing = new LinkedBlockingQueue<>();
        try (Listings.Subscription _ = methods.listings()
                .subscribe(kind -> outgoing.add(Rpc.notification(kind.notification(), Json.object())))) {
            exchange.sendEvent(Optional.empty());
            while (sessions.isOpen(exchange)) {
                exchange.sendEvent(Optional.ofNullable(outgoing.poll(CLASSIC_BEAT.toMillis(), MILLISECONDS)));
            }
        } catch (IOException _) {
            // The client has stopped listening.
        }
    }
}
