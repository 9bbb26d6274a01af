package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A connection to an MCP server whose handshake is done. It lists the tools, and calls them. */
final class McpConnection implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(McpConnection.class.getName());
    private static final int MAX_ROUNDS = 32;

    /** Resources and prompts are extras, and must not hold up the tools. */
    private static final Duration OFFERING_PATIENCE = Duration.ofSeconds(1);

    private final String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
    private final String name;
    private final RpcChannel channel;
    private final Handshake.ServerInfo serverInfo;
    private final Bounds bounds;
    private final Future<?> subscription;
    private volatile Map<String, CapabilityTool> capabilityTools = Map.of();

    McpConnection(String name, RpcChannel channel, Handshake.ServerInfo serverInfo, Bounds bounds) {
        this.name = name;
        this.channel = channel;
        this.serverInfo = serverInfo;
        this.bounds = bounds;
        this.subscription = channel.isModern() && promisesChanges()
                ? Detached.start(() -> subscribe(channel))
                : CompletableFuture.completedFuture(true);
    }

    /** No other connection has the same, in any process. */
    String id() {
        return id;
    }

    boolean isOpen() {
        return channel.transport().isOpen();
    }

    /** Whether a change of its tools will be heard of without asking. */
    boolean announcesChanges() {
        return promisesChanges()
                && (channel.isModern()
                        ? !subscription.isDone()
                        : channel.transport().hearsNotifications());
    }

    void onAlive() {
        channel.transport().onAlive();
    }

    ToolSource.Listing list() throws InterruptedException {
        List<Tool> tools = new ArrayList<>();
        try {
            Pages.all("tools", params -> channel.request("tools/list", params, bounds.forSetup()))
                    .forEach(entry -> addTool(entry, tools));
        } catch (RpcException e) {
            // Some servers have tools without saying so, which is why even those that do not are asked.
            if (serverInfo.capabilities().has("tools")) {
                throw e.asRefusal();
            }
        }
        Set<String> taken = tools.stream().map(Tool::name).collect(Collectors.toCollection(HashSet::new));
        Map<String, CapabilityTool> named = new HashMap<>();
        Bounds.Deadline soon = bounds.forSetup().atMost(OFFERING_PATIENCE);
        for (CapabilityTool capabilityTool : CapabilityTool.found(
                serverInfo.capabilities(), (method, params) -> channel.request(method, params, soon))) {
            tools.add(capabilityTool.asTool(taken));
            named.put(tools.getLast().name(), capabilityTool);
        }
        capabilityTools = named;
        return new ToolSource.Listing(serverInfo.instructions(), tools);
    }

    ToolResult call(ToolCall call) throws InterruptedException {
        Bounds.Deadline deadline = bounds.forCall();
        try {
            CapabilityTool capabilityTool = capabilityTools.get(call.tool().name());
            if (capabilityTool != null) {
                return capabilityTool.call(
                        call.arguments(), (method, params) -> complete(method, params, Map.of(), call, deadline));
            }
            ObjectNode params = Json.object().put("name", call.tool().name()).set("arguments", call.arguments());
            Map<String, String> headers =
                    mirrorsArguments() ? new ParameterHeaders(call.tool()).of(call.arguments()) : Map.of();
            return new ToolResult(complete("tools/call", params, headers, call, deadline));
        } catch (RpcException e) {
            throw e.asRefusal();
        }
    }

    void rootsChanged() {
        if (!channel.isModern()) {
            var _ = channel.tell("notifications/roots/list_changed", Json.object());
        }
    }

    /** For a connection that takes no more requests. Those that are still open get their answers. */
    void retire() {
        subscription.cancel(true);
        Thread.startVirtualThread(channel.transport()::close);
    }

    @Override
    public void close() {
        subscription.cancel(true);
        channel.close();
    }

    /** A modern server asks its questions by answering with them, and wants the request again with the answers. */
    private JsonNode complete(
            String method, ObjectNode params, Map<String, String> headers, ToolCall call, Bounds.Deadline deadline)
            throws InterruptedException {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            JsonNode result = channel.request(method, params, headers, Optional.of(call), deadline);
            if (!Json.text(result.path("resultType")).equals("input_required")) {
                return result;
            }
            params.remove(List.of("inputResponses", "requestState"));
            for (Map.Entry<String, JsonNode> question :
                    result.path("inputRequests").properties()) {
                JsonNode answer = channel.relay()
                        .answer(
                                Rpc.method(question.getValue()),
                                question.getValue().path("params"),
                                List.of(call.client()));
                params.withObjectProperty("inputResponses").set(question.getKey(), answer);
            }
            if (result.has("requestState")) {
                params.set("requestState", result.path("requestState"));
            }
        }
        throw new SourceException(Kind.REFUSED, "it still asked for more input after " + MAX_ROUNDS + " rounds");
    }

    private void addTool(JsonNode entry, List<Tool> tools) {
        try {
            Tool tool = Tool.fromMcp(entry);
            if (mirrorsArguments()) {
                var _ = new ParameterHeaders(tool);
            }
            tools.add(tool);
        } catch (IllegalArgumentException e) {
            LOG.log(WARNING, "skipped a tool of {0}: {1}", name, e.getMessage());
        }
    }

    private boolean mirrorsArguments() {
        return channel.isModern() && channel.transport().isHttp();
    }

    private boolean promisesChanges() {
        return Json.isTrue(serverInfo.capabilities().at("/tools/listChanged"));
    }

    private static JsonNode subscribe(RpcChannel channel) throws InterruptedException {
        ObjectNode params = Json.object();
        params.putObject("notifications")
                .put("toolsListChanged", true)
                .put("resourcesListChanged", true)
                .put("promptsListChanged", true);
        return channel.request("subscriptions/listen", params, Bounds.Deadline.none());
    }
}
