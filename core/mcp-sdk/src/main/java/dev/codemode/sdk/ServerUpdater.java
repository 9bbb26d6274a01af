package dev.codemode.sdk;

import static java.lang.System.Logger.Level.WARNING;

import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the gateway's tools on an SDK server the same as the gateway has them. */
final class ServerUpdater {
    private static final System.Logger LOG = System.getLogger(ServerUpdater.class.getName());

    /** Another process, or an editor, can change the snippets, and neither says so. */
    private static final Duration POLL = Duration.ofSeconds(1);

    interface Source {
        List<SyncToolSpecification> current() throws InterruptedException;
    }

    private final McpSyncServer server;
    private final Source source;
    private final Set<String> added = new HashSet<>();

    ServerUpdater(McpSyncServer server, Source source) {
        this.server = server;
        this.source = source;
    }

    void update() throws InterruptedException {
        Map<String, McpSchema.Tool> present =
                server.listTools().stream().collect(Collectors.toMap(McpSchema.Tool::name, tool -> tool));
        Set<String> gone = new HashSet<>(added);
        for (SyncToolSpecification wanted : source.current()) {
            String name = wanted.tool().name();
            gone.remove(name);
            boolean isThere = wanted.tool().equals(present.get(name));
            if (isThere || added.contains(name) || isGateways(present.get(name)) || !present.containsKey(name)) {
                added.add(name);
                if (!isThere) {
                    server.addTool(wanted);
                }
            }
        }
        for (String name : gone) {
            added.remove(name);
            server.removeTool(name);
        }
    }

    /** Until the thread is interrupted. */
    void keepUpdating() {
        String lastProblem = "";
        while (true) {
            try {
                Thread.sleep(POLL);
                update();
            } catch (InterruptedException _) {
                return;
            } catch (RuntimeException e) {
                if (!e.toString().equals(lastProblem)) {
                    LOG.log(WARNING, "cannot update the server's tools: {0}", e.getMessage());
                }
                lastProblem = e.toString();
            }
        }
    }

    /** The gateway's own tools describe its servers, and so may have changed since the server was built. */
    private static boolean isGateways(McpSchema.@Nullable Tool tool) {
        return tool != null && tool.name().matches("execute_code|get_tool_definitions");
    }
}
