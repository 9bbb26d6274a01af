package dev.codemode.connectors;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpClientSession;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.ProtocolVersions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The MCP session with one running process of a server. */
final class McpConnection {
    private static final System.Logger LOG = System.getLogger(McpConnection.class.getName());
    private static final TypeRef<JsonNode> RAW = new TypeRef<>() {};
    private static final int MAX_PAGES = 1000;

    /** Requests have deadlines of their own, which unlike the SDK's also cancel them upstream. */
    private static final Duration NO_TIMEOUT = Duration.ofDays(2);

    private final StdioServer server;
    private final ServerProcess process;
    private final StdioTransport transport;
    private final McpClientSession session;
    private String instructions = "";
    private boolean hasTools;

    McpConnection(StdioServer server, ServerProcess process, Runnable onToolsChanged) {
        this.server = server;
        this.process = process;
        this.transport = new StdioTransport(server, process);
        this.session = new McpClientSession(
                NO_TIMEOUT,
                transport,
                Map.of(McpSchema.METHOD_PING, _ -> Mono.just(Map.of())),
                Map.of(McpSchema.METHOD_NOTIFICATION_TOOLS_LIST_CHANGED, _ -> Mono.fromRunnable(onToolsChanged)),
                Function.identity());
    }

    boolean isOpen() {
        return transport.isOpen();
    }

    void initialize() {
        ObjectNode hello = Json.object().put("protocolVersion", ProtocolVersions.MCP_2025_11_25);
        hello.putObject("capabilities");
        hello.putObject("clientInfo")
                .put("name", "codemode")
                .put(
                        "version",
                        Objects.requireNonNullElse(getClass().getPackage().getImplementationVersion(), "0"));
        JsonNode answer = awaitSetup(McpSchema.METHOD_INITIALIZE, hello);
        instructions = Json.text(answer.path("instructions"));
        hasTools = answer.path("capabilities").has("tools");
        session.sendNotification(McpSchema.METHOD_NOTIFICATION_INITIALIZED, Map.of())
                .onErrorComplete()
                .subscribe();
        process.noteDescendants();
    }

    ToolSource.Listing list() {
        List<Tool> tools = new ArrayList<>();
        Set<String> cursors = new HashSet<>();
        String cursor = "";
        try {
            while (cursors.add(cursor) && cursors.size() <= MAX_PAGES) {
                JsonNode page = awaitSetup(
                        McpSchema.METHOD_TOOLS_LIST,
                        cursor.isEmpty() ? Json.object() : Json.object().put("cursor", cursor));
                page.path("tools").forEach(entry -> addTool(entry, tools));
                cursor = Json.text(page.path("nextCursor"));
            }
        } catch (SourceException e) {
            // Some servers have tools without saying so, which is why even those that do not are asked.
            if (hasTools || e.kind() != Kind.REFUSED) {
                throw e;
            }
        }
        return new ToolSource.Listing(instructions, tools);
    }

    CompletableFuture<ToolResult> call(Tool tool, JsonNode arguments) {
        ObjectNode params = Json.object().put("name", tool.name()).set("arguments", arguments);
        return request(McpSchema.METHOD_TOOLS_CALL, params, server.callTimeout(), "timeoutMs", ToolResult::new);
    }

    private void addTool(JsonNode entry, List<Tool> tools) {
        try {
            tools.add(server.marks().applyTo(Tool.fromMcp(entry)));
        } catch (IllegalArgumentException e) {
            LOG.log(WARNING, "skipped a tool of {0}: {1}", server.name(), e.getMessage());
        }
    }

    private JsonNode awaitSetup(String method, JsonNode params) {
        try {
            return request(method, params, server.connectTimeout(), "connectTimeoutMs", Function.identity())
                    .join();
        } catch (CompletionException e) {
            throw SourceException.from(e);
        }
    }

    private <T> CompletableFuture<T> request(
            String method, JsonNode params, Duration timeout, String setting, Function<JsonNode, T> reading) {
        CompletableFuture<T> result = new CompletableFuture<>();
        CompletableFuture<Object> requestId = new CompletableFuture<>();
        session.sendRequest(method, params, RAW)
                .contextWrite(Context.of(StdioTransport.Receipt.class, new StdioTransport.Receipt(requestId)))
                .subscribe(
                        raw -> result.complete(reading.apply(raw)),
                        error -> result.completeExceptionally(explain(error)));
        CompletableFuture<Boolean> expired =
                new CompletableFuture<Boolean>().completeOnTimeout(true, timeout.toMillis(), MILLISECONDS);
        var _ = expired.thenRun(() -> result.completeExceptionally(new SourceException(
                Kind.TIMED_OUT,
                "it did not answer within %d ms (the server's %s)%s"
                        .formatted(timeout.toMillis(), setting, process.lastWords()))));
        var _ = result.whenComplete((_, _) -> {
            expired.cancel(false);
            if (requestId.isDone() && !method.equals(McpSchema.METHOD_INITIALIZE)) {
                transport.cancel(requestId.join());
            }
        });
        return result;
    }

    private static SourceException explain(Throwable error) {
        if (error instanceof McpError refusal) {
            return refusal.getJsonRpcError().data() instanceof SourceException own
                    ? own
                    : new SourceException(
                            Kind.REFUSED, refusal.getJsonRpcError().message());
        }
        return SourceException.from(error);
    }
}
