package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.DefaultedArguments;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.Meta;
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
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A connection to an MCP server whose handshake is done. It lists the tools, and calls them. */
final class McpConnection implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(McpConnection.class.getName());

    /** Resources and prompts are extras, and must not hold up the tools. */
    private static final Duration OFFERING_PATIENCE = Duration.ofSeconds(1);

    private final String id = Long.toHexString(ThreadLocalRandom.current().nextLong());
    private final String name;
    private final RpcChannel channel;
    private final Handshake.ServerInfo serverInfo;
    private final Bounds bounds;
    private final Future<?> subscription;
    private volatile Map<String, CapabilityTool> capabilityTools = Map.of();
    private volatile Set<String> taskTools = Set.of();
    private volatile List<String> warnings = List.of();

    McpConnection(String name, RpcChannel channel, Handshake.ServerInfo serverInfo, Bounds bounds) {
        this.name = name;
        this.channel = channel;
        this.serverInfo = serverInfo;
        this.bounds = bounds;
        if (serverInfo.capabilities().path("extensions").has(Meta.TASKS)) {
            channel.acceptTasks();
        }
        this.subscription =
                channel.isModern() && Stream.of("tools", "resources", "prompts").anyMatch(this::promisesChanges)
                        ? listen(Json.object()
                                .put("toolsListChanged", true)
                                .put("resourcesListChanged", true)
                                .put("promptsListChanged", true))
                        : CompletableFuture.completedFuture(true);
    }

    /** No other connection has the same, in any process. */
    String id() {
        return id;
    }

    boolean isOpen() {
        return channel.transport().isOpen();
    }

    /** Ready to follow "it". */
    String howItEnded() {
        return channel.transport().howItEnded();
    }

    /** Whether a change of its tools, resources or prompts will be heard of without asking. */
    boolean announcesChanges(String capability) {
        return promisesChanges(capability)
                && (channel.isModern()
                        ? !subscription.isDone()
                        : channel.transport().hearsNotifications());
    }

    void onAlive() {
        channel.transport().onAlive();
    }

    /** What its latest listing left out. */
    List<String> warnings() {
        return warnings;
    }

    /** @param hasLinked whether one of the server's results has linked to a resource */
    ToolSource.Listing list(boolean hasLinked) throws InterruptedException {
        List<Tool> tools = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        try {
            List<JsonNode> entries = Pages.all("tools", params -> request("tools/list", params), leftOut::add);
            entries.forEach(entry -> read(entry, leftOut::add).ifPresent(tools::add));
            taskTools = entries.stream()
                    .filter(this::mustBeTask)
                    .map(entry -> Json.text(entry.path("name")))
                    .collect(Collectors.toSet());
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
                serverInfo.capabilities(), hasLinked, (method, params) -> channel.request(method, params, soon))) {
            tools.add(capabilityTool.asTool(taken));
            named.put(tools.getLast().name(), capabilityTool);
        }
        capabilityTools = named;
        if (!leftOut.equals(warnings)) {
            leftOut.forEach(warning -> LOG.log(WARNING, "{0}: {1}", name, warning));
        }
        warnings = List.copyOf(leftOut);
        return new ToolSource.Listing(serverInfo.instructions(), tools);
    }

    ToolResult call(ToolCall call) throws InterruptedException {
        CallExchange exchange = new CallExchange(channel, call, bounds.forCall());
        try {
            CapabilityTool capabilityTool = capabilityTools.get(call.tool().name());
            if (capabilityTool != null) {
                return capabilityTool.call(
                        call.arguments(), (method, params) -> exchange.complete(method, params, Map.of()));
            }
            ObjectNode params = Json.object().put("name", call.tool().name()).set("arguments", call.arguments());
            Map<String, String> headers =
                    mirrorsArguments() ? new ParameterHeaders(call.tool()).of(call.arguments()) : Map.of();
            if (taskTools.contains(call.tool().name())) {
                params.putObject("task");
            }
            return new ToolResult(exchange.complete("tools/call", params, headers));
        } catch (RpcException e) {
            throw e.asRefusal();
        }
    }

    /** The tools that stand for its resources and prompts, by name, as of its latest listing. */
    Map<String, CapabilityTool> capabilityTools() {
        return capabilityTools;
    }

    JsonNode capabilities() {
        return serverInfo.capabilities();
    }

    /** A request of the gateway's own. Throws {@link RpcException} or {@link SourceException}. */
    JsonNode request(String method, ObjectNode params) throws InterruptedException {
        return channel.request(method, params, bounds.forSetup());
    }

    /** Asks to be told when the resource changes, and returns what takes that back without blocking. */
    Runnable subscribe(String uri) throws InterruptedException {
        if (!Json.isTrue(capabilities().at("/resources/subscribe"))) {
            return () -> {};
        }
        if (channel.isModern()) {
            Future<?> listening = listen(
                    Json.object().set("resourceSubscriptions", Json.array().add(uri)));
            return () -> listening.cancel(true);
        }
        var _ = request("resources/subscribe", Json.object().put("uri", uri));
        return () -> {
            var _ = Detached.start(
                    () -> request("resources/unsubscribe", Json.object().put("uri", uri)));
        };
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

    private Optional<Tool> read(JsonNode entry, Consumer<String> onSkipped) {
        try {
            Tool tool = DefaultedArguments.madeOptionalIn(Tool.fromMcp(entry));
            if (mirrorsArguments()) {
                var _ = new ParameterHeaders(tool);
            }
            return Optional.of(tool);
        } catch (IllegalArgumentException e) {
            onSkipped.accept(
                    "skipped the tool %s: %s".formatted(Json.quote(Json.text(entry.path("name"))), e.getMessage()));
            return Optional.empty();
        }
    }

    /** A tool that may also be called plainly is, since that takes one request. */
    private boolean mustBeTask(JsonNode tool) {
        return !channel.isModern()
                && capabilities().at("/tasks/requests/tools/call").isObject()
                && Json.text(tool.at("/execution/taskSupport")).equals("required");
    }

    private boolean mirrorsArguments() {
        return channel.isModern() && channel.transport().isHttp();
    }

    private boolean promisesChanges(String capability) {
        return Json.isTrue(capabilities().path(capability).path("listChanged"));
    }

    private Future<?> listen(JsonNode notifications) {
        return Detached.start(() -> channel.request(
                "subscriptions/listen", Json.object().set("notifications", notifications), Bounds.Deadline.none()));
    }
}
