package dev.codemode.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.runtime.AgentTools;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The lists of tools and resources. The client is told when either is no longer what it last saw. */
final class Listings implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Listings.class.getName());

    /** Another process, or an editor, can change the snippets, and neither says so. */
    private static final Duration POLL = Duration.ofSeconds(1);

    private final AgentTools agentTools;
    private final Consumer<String> notifyClient;
    private final Thread watcher = Thread.ofVirtual().name("listings").unstarted(this::watch);
    private @Nullable List<JsonNode> knownTools;
    private @Nullable List<JsonNode> knownResources;

    Listings(AgentTools agentTools, Consumer<String> notifyClient) {
        this.agentTools = agentTools;
        this.notifyClient = notifyClient;
        watcher.start();
    }

    static String uriOf(AgentTools.Source snippet) {
        return "snippet://" + snippet.name();
    }

    synchronized List<JsonNode> tools() throws InterruptedException {
        knownTools = agentTools.definitions().stream()
                .map(AgentTools.Definition::toMcp)
                .toList();
        return knownTools;
    }

    synchronized List<JsonNode> resources() {
        knownResources = agentTools.sources().stream().map(Listings::describe).toList();
        return knownResources;
    }

    /** For when this session has made a snippet, which is news even to a client that has not yet asked for a list. */
    synchronized void announceChanges() throws InterruptedException {
        if (knownTools == null) {
            knownTools = List.of();
        }
        compare();
    }

    @Override
    public void close() {
        watcher.interrupt();
    }

    private synchronized void compare() throws InterruptedException {
        List<JsonNode> oldTools = knownTools;
        if (!tools().equals(oldTools) && oldTools != null) {
            notifyClient.accept(McpSchema.METHOD_NOTIFICATION_TOOLS_LIST_CHANGED);
        }
        List<JsonNode> oldResources = knownResources;
        if (oldResources != null && !resources().equals(oldResources)) {
            notifyClient.accept(McpSchema.METHOD_NOTIFICATION_RESOURCES_LIST_CHANGED);
        }
    }

    private void watch() {
        try {
            while (true) {
                Thread.sleep(POLL);
                try {
                    compare();
                } catch (RuntimeException e) {
                    LOG.log(WARNING, "cannot check the snippets: {0}", e.getMessage());
                }
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private static JsonNode describe(AgentTools.Source snippet) {
        return Messages.MAPPER
                .createObjectNode()
                .put("uri", uriOf(snippet))
                .put("name", snippet.name())
                .put("description", snippet.description())
                .put("mimeType", snippet.mimeType());
    }
}
