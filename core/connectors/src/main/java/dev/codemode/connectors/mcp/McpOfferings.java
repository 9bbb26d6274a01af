package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** An MCP server's prompts and resources, and the subscriptions to those. */
final class McpOfferings implements Offerings {
    private static final System.Logger LOG = System.getLogger(McpOfferings.class.getName());

    private final McpServer server;
    private final Supplier<Optional<McpConnection>> current;
    private final Supplier<McpConnection> listed;
    private final Supplier<McpConnection> kept;
    private final ResourceSubscriptions subscriptions;
    private @Nullable CompletableFuture<Lists> lists;
    private long askedAt;
    private volatile @Nullable McpConnection listedFrom;

    /**
     * @param current the connection, if there is one
     * @param listed makes a connection if need be, and lists its tools
     * @param kept the same, for a connection that is to stay open
     */
    McpOfferings(
            McpServer server,
            Supplier<Optional<McpConnection>> current,
            Supplier<McpConnection> listed,
            Supplier<McpConnection> kept) {
        this.server = server;
        this.current = current;
        this.listed = listed;
        this.kept = kept;
        this.subscriptions = new ResourceSubscriptions(server, kept);
    }

    @Override
    public boolean isConnected() {
        return current.get().isPresent();
    }

    @Override
    public synchronized CompletableFuture<Lists> lists(boolean afresh) {
        boolean isDue = afresh
                || System.nanoTime() - askedAt > server.bounds().pollInterval().toNanos();
        if (lists == null || (lists.isDone() && isDue && (lists.isCompletedExceptionally() || !hearsOfChanges()))) {
            askedAt = System.nanoTime();
            lists = CompletableFuture.supplyAsync(this::fetch, Thread::startVirtualThread);
        }
        return lists;
    }

    @Override
    public JsonNode complete(JsonNode params) throws InterruptedException {
        try {
            // The capability is younger than the request, so a server that does not claim it is asked too.
            return kept.get().request("completion/complete", params.asObject().deepCopy());
        } catch (RpcException e) {
            if (e.code() == RpcException.METHOD_NOT_FOUND) {
                return Json.object();
            }
            throw e.asRefusal();
        }
    }

    @Override
    public void subscribe(String uri) throws InterruptedException {
        subscriptions.await(uri);
    }

    @Override
    public long updatesOf(String uri) {
        return subscriptions.updatesOf(uri);
    }

    void onNotification(JsonNode message) {
        switch (Rpc.method(message)) {
            case "notifications/resources/list_changed", "notifications/prompts/list_changed" -> outdate();
            case "notifications/resources/updated" -> subscriptions.onUpdate(Json.text(message.at("/params/uri")));
            default -> {}
        }
    }

    synchronized void outdate() {
        lists = null;
    }

    void dropLapsedSubscriptions() {
        subscriptions.dropLapsed();
    }

    private boolean hearsOfChanges() {
        McpConnection connection = listedFrom;
        return connection != null
                && connection.isOpen()
                && Stream.of("resources", "prompts")
                        .filter(connection.capabilities()::has)
                        .allMatch(connection::announcesChanges);
    }

    private Lists fetch() {
        McpConnection connection = listed.get();
        listedFrom = connection;
        Map<Offerings.Request, String> tools = new EnumMap<>(Offerings.Request.class);
        connection.capabilityTools().forEach((name, tool) -> tools.put(tool.request(), name));
        return new Lists(
                all(CapabilityTool.LIST_PROMPTS, connection),
                all(CapabilityTool.LIST_RESOURCES, connection),
                all(CapabilityTool.LIST_RESOURCE_TEMPLATES, connection),
                tools);
    }

    private List<JsonNode> all(CapabilityTool list, McpConnection connection) {
        try {
            return connection.capabilityTools().containsValue(list)
                    ? list.all(connection::request, cut -> LOG.log(WARNING, "{0}: {1}", server.name(), cut))
                    : List.of();
        } catch (RpcException e) {
            throw e.asRefusal();
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }
}
