package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.ErrorCodes;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCNotification;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpServerSession;
import io.modelcontextprotocol.spec.McpServerTransport;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * JSON-RPC over stdio. Unlike the SDK's own, it outlives a bad line, acts on {@code notifications/cancelled}, and
 * still answers what was asked just before the input ended.
 */
final class StdioTransport implements McpServerTransport {
    private static final System.Logger LOG = System.getLogger(StdioTransport.class.getName());

    /** Enough for a cold start, for a client that pipes its requests in; one that has gone is not kept waiting long. */
    private static final Duration LAST_REPLIES = Duration.ofSeconds(4);

    private final McpJsonMapper mapper;
    private final Messages input;
    private final OutputStream output;
    private final Map<String, Disposable> requests = new HashMap<>();
    private volatile boolean greeted;

    StdioTransport(McpJsonMapper mapper, InputStream input, OutputStream output) {
        this.mapper = mapper;
        this.input = new Messages(input);
        this.output = output;
    }

    void readUntilEnd(McpServerSession session) throws IOException, InterruptedException {
        for (Optional<String> line = input.nextLine(); line.isPresent(); line = input.nextLine()) {
            if (!line.get().isBlank()) {
                receive(line.get(), session);
            }
        }
        long deadline = System.nanoTime() + LAST_REPLIES.toNanos();
        synchronized (requests) {
            while (!requests.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(requests, deadline - System.nanoTime());
            }
        }
    }

    /** A client that has not yet said hello is told nothing. */
    void announce(String method) {
        if (greeted) {
            write(Map.of("jsonrpc", "2.0", "method", method));
        }
    }

    @Override
    public Mono<Void> sendMessage(JSONRPCMessage message) {
        return Mono.fromRunnable(() -> {
            write(message);
            greeted = true;
        });
    }

    @Override
    public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
        return mapper.convertValue(data, type);
    }

    @Override
    public Mono<Void> closeGracefully() {
        return Mono.empty();
    }

    private void receive(String line, McpServerSession session) {
        JSONRPCMessage message;
        try {
            message = McpSchema.deserializeJsonRpcMessage(mapper, line);
        } catch (IOException | RuntimeException e) {
            LOG.log(
                    INFO,
                    "the client sent a line that is no message: {0}",
                    e.getClass().getSimpleName());
            refuse(line);
            return;
        }
        if (message instanceof JSONRPCNotification notice && notice.method().equals("notifications/cancelled")) {
            cancel(notice.params() instanceof Map<?, ?> params ? key(params.get("requestId")) : "");
            return;
        }
        Mono<Void> handling = Mono.defer(() -> session.handle(message))
                .doOnError(e -> LOG.log(WARNING, "cannot handle a message", e))
                .onErrorComplete();
        if (message instanceof JSONRPCRequest request) {
            Disposable.Swap subscription = Disposables.swap();
            synchronized (requests) {
                requests.put(key(request.id()), subscription);
            }
            subscription.update(
                    handling.doFinally(_ -> forget(key(request.id()))).subscribe());
        } else {
            handling.subscribe();
        }
    }

    private void cancel(String request) {
        Disposable subscription;
        synchronized (requests) {
            subscription = requests.get(request);
        }
        if (subscription != null) {
            subscription.dispose();
        }
    }

    private void forget(String request) {
        synchronized (requests) {
            requests.remove(request);
            requests.notifyAll();
        }
    }

    /** The ids 1 and "1" differ, and 1 as an int and as a long do not. */
    private static String key(@Nullable Object id) {
        return (id instanceof String ? "\"" : "") + id;
    }

    /** Only a line that has an id is answered, since many clients choke on an error that has none. */
    private void refuse(String line) {
        JsonNode id = idIn(line);
        if (!id.isNull()) {
            ObjectNode response =
                    Messages.MAPPER.createObjectNode().put("jsonrpc", "2.0").set("id", id);
            response.putObject("error")
                    .put("code", ErrorCodes.INVALID_REQUEST)
                    .put(
                            "message",
                            "The request is malformed, nested too deeply, or over %d bytes"
                                    .formatted(Messages.MAX_BYTES));
            write(response);
        }
    }

    private static JsonNode idIn(String line) {
        try (JsonParser parser = Messages.MAPPER.createParser(line)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
                JsonToken value = parser.nextToken();
                if ("id".equals(parser.currentName()) && value.isScalarValue()) {
                    return parser.readValueAsTree();
                }
                parser.skipChildren();
            }
            return NullNode.getInstance();
        } catch (JacksonException _) {
            return NullNode.getInstance();
        }
    }

    private void write(Object message) {
        byte[] json = Messages.MAPPER.writeValueAsBytes(message);
        try {
            synchronized (output) {
                output.write(json);
                output.write('\n');
                output.flush();
            }
        } catch (IOException e) {
            LOG.log(INFO, "cannot write to the client: {0}", e.getMessage());
        }
    }
}
