package dev.codemode.connectors;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse.JSONRPCError;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;

/**
 * JSON-RPC over a server's pipes. The SDK's own transport hangs for good after a stray line, a large message or the
 * server's death. Here, a request that cannot be answered gets an error response that carries a {@link SourceException}.
 */
final class StdioTransport implements McpClientTransport {
    private static final System.Logger LOG = System.getLogger(StdioTransport.class.getName());
    private static final Duration OUTPUT_GRACE = Duration.ofMillis(500);

    /** Put in a request's Reactor context, to learn the id that the SDK gives it. */
    record Receipt(CompletableFuture<Object> requestId) {}

    private final StdioServer server;
    private final ServerProcess process;
    private final Set<Object> unanswered = ConcurrentHashMap.newKeySet();
    private volatile Consumer<JSONRPCMessage> session = _ -> {};
    private volatile @Nullable String end;

    StdioTransport(StdioServer server, ServerProcess process) {
        this.server = server;
        this.process = process;
    }

    boolean isOpen() {
        return end == null;
    }

    @Override
    public Mono<Void> connect(Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> handler) {
        session = message -> handler.apply(Mono.just(message)).subscribe();
        Thread.ofPlatform().daemon().name(server.name() + "-stdout").start(this::readMessages);
        // The output does not end with the process if a grandchild still holds it.
        process.onExit(() -> CompletableFuture.delayedExecutor(
                        OUTPUT_GRACE.toMillis(), TimeUnit.MILLISECONDS, Thread::startVirtualThread)
                .execute(this::onEnd));
        return Mono.empty();
    }

    @Override
    public Mono<Void> sendMessage(JSONRPCMessage message) {
        return Mono.deferContextual(context -> {
            String line = Json.write(message);
            synchronized (this) {
                if (end != null) {
                    return Mono.error(new SourceException(Kind.UNAVAILABLE, "it " + end));
                }
                if (message instanceof JSONRPCRequest request) {
                    unanswered.add(request.id());
                    context.<Receipt>getOrEmpty(Receipt.class)
                            .ifPresent(receipt -> receipt.requestId().complete(request.id()));
                }
                process.send(line);
            }
            return Mono.empty();
        });
    }

    /** Tells the server to stop working on a request, unless it has answered. */
    void cancel(Object requestId) {
        if (unanswered.contains(requestId)) {
            process.send(
                    Json.write(new JSONRPCNotification("notifications/cancelled", Map.of("requestId", requestId))));
            fail(requestId, new SourceException(Kind.LOST, "the call was cancelled"));
        }
    }

    /** Everything is asked for as a raw tree, so that one odd tool or block does not spoil a whole message. */
    @Override
    @SuppressWarnings("unchecked")
    public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
        return (T) data;
    }

    @Override
    public Mono<Void> closeGracefully() {
        return Mono.fromRunnable(process::stop);
    }

    private void readMessages() {
        LineSplitter lines = new LineSplitter(process.output());
        try {
            while (lines.nextLine()) {
                byte[] line = lines.readNBytes(server.maxResultBytes() + 1);
                if (line.length > server.maxResultBytes()) {
                    refuseOversized(new SequenceInputStream(new ByteArrayInputStream(line), lines));
                } else {
                    receive(new String(line, UTF_8));
                }
            }
        } catch (IOException e) {
            LOG.log(INFO, "cannot read from {0}: {1}", server.name(), e.getMessage());
        } finally {
            onEnd();
        }
    }

    private void receive(String line) {
        JsonNode message;
        try {
            message = Json.parse(line);
        } catch (JacksonException e) {
            LOG.log(
                    INFO,
                    "{0} wrote a line that is not JSON: {1}",
                    server.name(),
                    line.length() > 1000 ? "(long)" : line.strip());
            failRequestIn(
                    new ByteArrayInputStream(line.getBytes(UTF_8)),
                    new SourceException(Kind.LOST, "its answer is not readable: " + e.getOriginalMessage()));
            return;
        }
        String method = Json.text(message.path("method"));
        JsonNode id = message.path("id");
        if (method.isEmpty()) {
            if (unanswered.remove(Json.text(id))) {
                session.accept(response(id.stringValue(), message));
            }
        } else if (id.isString() || id.canConvertToLong()) {
            session.accept(new JSONRPCRequest(
                    method, id.isString() ? id.stringValue() : (Object) id.longValue(), message.path("params")));
        } else {
            session.accept(new JSONRPCNotification(method, message.path("params")));
        }
    }

    private static JSONRPCResponse response(String id, JsonNode message) {
        JsonNode error = message.path("error");
        return error.isObject()
                ? JSONRPCResponse.error(
                        id,
                        new JSONRPCError(
                                error.path("code").asInt(0), Json.text(error.path("message")), error.get("data")))
                : JSONRPCResponse.result(id, message.path("result"));
    }

    private void refuseOversized(InputStream line) {
        LOG.log(WARNING, "{0} wrote a line of over {1} bytes", server.name(), server.maxResultBytes());
        failRequestIn(line, new SourceException(Kind.TOO_LARGE, "its answer is too large"));
    }

    /** Fails the request that a line answers, looking for its id without keeping any of the rest. */
    private void failRequestIn(InputStream line, SourceException failure) {
        try (JsonParser parser = Json.mapper().createParser(line)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
                if (parser.nextToken() == JsonToken.VALUE_STRING && "id".equals(parser.currentName())) {
                    fail(parser.getString(), failure);
                    return;
                }
                parser.skipChildren();
            }
        } catch (JacksonException _) {
            // Not a message, then: the call that it may have been meant for ends with its timeout.
        }
    }

    private void fail(Object requestId, SourceException failure) {
        if (unanswered.remove(requestId)) {
            session.accept(JSONRPCResponse.error(
                    requestId, new JSONRPCError(ErrorCodes.INTERNAL_ERROR, failure.getMessage(), failure)));
        }
    }

    private void onEnd() {
        String how = process.describeEnd();
        synchronized (this) {
            if (end != null) {
                return;
            }
            end = how;
        }
        LOG.log(INFO, "{0} {1}", server.name(), how);
        unanswered.forEach(id -> fail(id, new SourceException(Kind.LOST, "it " + how)));
        process.stop();
    }
}
