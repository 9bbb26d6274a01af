package dev.codemode.benchmarks.model;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.model.Turn;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;

/** The MCP servers of one chat, as an agent's program holds them. In code mode, the gateway is the only one. */
final class Toolbox implements AutoCloseable {
    /** The MCP client makes these for a server's resources and prompts. No server here lists them itself. */
    private static final Set<String> ADDED_BY_CLIENT =
            Set.of("list_resources", "list_resource_templates", "read_resource", "list_prompts", "get_prompt");

    private record Offer(ToolSource server, Tool tool) {}

    private final List<ToolSource> servers;
    private final Map<String, Offer> offers = new LinkedHashMap<>();
    private final List<String> instructions = new ArrayList<>();

    private Toolbox(List<ToolSource> servers) {
        this.servers = servers;
    }

    /** Starts the servers of a configuration. If there are several, a tool's name begins with its server's. */
    static Toolbox start(String configuration, Path scratch, Map<String, String> environment) {
        Toolbox toolbox = new Toolbox(new ConfigurationSource(
                        Optional.empty(), Optional.of(configuration), scratch, environment, InstantSource.system())
                .read(Client.NONE, new Secrets()).servers().stream()
                        .map(Upstream::source)
                        .toList());
        try {
            toolbox.list();
            return toolbox;
        } catch (CompletionException e) {
            toolbox.close();
            throw new BenchmarkException(
                    "a server did not start: " + SourceException.from(e).getMessage());
        }
    }

    /** What the servers advise, one text for each that does. */
    List<String> instructions() {
        return List.copyOf(instructions);
    }

    List<Tool> tools() {
        return offers.entrySet().stream()
                .map(entry -> {
                    Tool tool = entry.getValue().tool();
                    return new Tool(entry.getKey(), tool.description(), tool.inputSchema(), null, tool.traits());
                })
                .toList();
    }

    /** Whatever is wrong with a call is said in the result, for the model to mend. */
    Turn.Result call(Turn.Call call) throws InterruptedException {
        Offer offer = offers.get(call.name());
        if (offer == null) {
            return new Turn.Result(call, "There is no tool named " + call.name(), true);
        }
        if (!call.arguments().isObject()) {
            return new Turn.Result(call, "The arguments must be a JSON object", true);
        }
        try {
            ToolResult result = offer.server().call(new ToolCall(offer.tool(), call.arguments()));
            return new Turn.Result(call, result.text(), result.isError());
        } catch (SourceException e) {
            return new Turn.Result(call, e.getMessage(), true);
        }
    }

    @Override
    public void close() {
        servers.forEach(ToolSource::close);
    }

    private void list() {
        // All are asked before any is waited for, so that they start side by side.
        var listings = servers.stream().map(ToolSource::listing).toList();
        for (int i = 0; i < servers.size(); i++) {
            ToolSource server = servers.get(i);
            ToolSource.Listing listing = listings.get(i).join();
            String prefix = servers.size() > 1 ? server.name() + "_" : "";
            listing.tools().stream()
                    .filter(tool -> !ADDED_BY_CLIENT.contains(tool.name()))
                    .forEach(tool -> offers.put(prefix + tool.name(), new Offer(server, tool)));
            if (!listing.instructions().isBlank()) {
                instructions.add("The server " + server.name() + " says:\n" + listing.instructions());
            }
        }
    }
}
