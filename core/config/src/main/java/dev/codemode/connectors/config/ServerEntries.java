package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Finds the servers in a configuration, wherever its client keeps them. */
public final class ServerEntries {
    /** Most clients; VS Code and MCPMan; Codex; opencode; Zed. */
    public static final List<String> ROOT_KEYS =
            List.of("mcpServers", "servers", "mcp_servers", "mcp", "context_servers");

    private ServerEntries() {}

    /** Each entry by name, in codemode's own spelling. */
    public static Map<String, Section> in(Section config) {
        Map<String, Section> entries = asWritten(config);
        // A client's file that lists codemode has its other servers turned off so that they come through the gateway.
        if (entries.values().stream().noneMatch(entry -> isGateway(entry.node()))) {
            ClientSettings.within(config).disable(entries);
        }
        return entries;
    }

    /** Whether the entry starts codemode itself. */
    public static boolean isGateway(JsonNode entry) {
        return Json.text(entry.path("command")).matches("(.*[/\\\\])?codemode(\\.cmd)?");
    }

    /** Without regard to settings elsewhere in the file. */
    static Map<String, Section> asWritten(Section config) {
        Map<String, Section> entries = new LinkedHashMap<>();
        for (Section list : lists(config)) {
            for (String name : list.keys()) {
                Section entry = Dialects.translate(
                        list.get(name), Dialect.of(config, list, list.get(name).node()));
                if (name.isEmpty() || entries.put(name, entry) != null) {
                    entry.problem(name.isEmpty() ? "has an empty name" : "is defined twice");
                }
            }
        }
        // Claude Code keeps some servers by project, and those come before the user's others.
        Section local = ClaudeProjects.current(config).get("mcpServers");
        local.keys().forEach(name -> entries.put(name, Dialects.translate(local.get(name), Dialect.USUAL)));
        return entries;
    }

    /** The places that hold servers. VS Code's settings.json has them one level further down. */
    static List<Section> lists(Section config) {
        JsonNode nested = config.node().at("/mcp/servers");
        boolean isVsCode = nested.isObject() && !nested.has("type") && !nested.has("command") && !nested.has("url");
        return ROOT_KEYS.stream()
                .filter(key -> !key.equals("mcp") || !Dialect.hasGeminiSettings(config))
                .map(key -> key.equals("mcp") && isVsCode ? config.get(key).get("servers") : config.get(key))
                .filter(Section::isPresent)
                .toList();
    }
}
