package dev.codemode.connectors.config;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a client says about its servers outside their entries: which are turned off, and which tools it restricts. */
public final class ClientSettings {
    /**
     * A restriction, to become a rule of the policy.
     *
     * @param tools a glob
     * @param action {@code ask} or {@code deny}
     */
    public record Restriction(String tools, String action) {
        /** For the server under this name. */
        public JsonNode asRuleFor(String name) {
            return Json.object().put("match", name + "." + tools).put("action", action);
        }
    }

    private static final String CLAUDE_PREFIX = "mcp__";

    private final Section config;
    private final List<JsonNode> documents;

    private ClientSettings(Section config, List<JsonNode> further) {
        this.config = config;
        this.documents = Stream.concat(
                        Stream.of(config.node(), ClaudeProjects.current(config).node()), further.stream())
                .toList();
    }

    /** Those in the file itself. */
    public static ClientSettings within(Section config) {
        return new ClientSettings(config, List.of());
    }

    /** With those in the files that its client keeps beside it. One that cannot be read is among the file's remarks. */
    public static ClientSettings around(Section config) {
        Path file = config.file().toAbsolutePath();
        List<Path> folders = switch (String.valueOf(file.getFileName())) {
            case ".claude.json" ->
                List.of(file.resolveSibling(".claude"), Path.of(System.getProperty("user.dir"), ".claude"));
            case ".mcp.json" -> List.of(file.resolveSibling(".claude"));
            default -> List.of();
        };
        List<JsonNode> further = new ArrayList<>();
        folders.forEach(folder -> Stream.of("settings.json", "settings.local.json")
                .forEach(name -> further.add(read(folder.resolve(name), config))));
        if (file.endsWith(".gemini/settings.json")) {
            ObjectNode switches = Json.object();
            read(file.resolveSibling("mcp-server-enablement.json"), config).forEachEntry((name, state) -> {
                if (!state.path("enabled").asBoolean(true)) {
                    switches.withArrayProperty("disabledMcpServers").add(name);
                }
            });
            further.add(switches);
        }
        return new ClientSettings(config, further);
    }

    /** The file's servers, with those disabled that these settings turn off. */
    public Map<String, Section> servers() {
        Map<String, Section> entries = ServerEntries.asWritten(config);
        disable(entries);
        ClaudeProjects.others(config)
                .forEach((folder, project) -> strings(project.path("disabledMcpServers"))
                        .flatMap(name -> Stream.ofNullable(entries.get(name)))
                        .filter(entry -> !entry.node().has("disabled"))
                        .forEach(entry -> entry.note(
                                "is turned off in the project " + folder + ", but here it is on everywhere")));
        if (Dialect.hasGeminiSettings(config)
                && config.node().at("/mcp/serverCommand").isString()) {
            config.get("mcp").get("serverCommand").note("is left out. Add that server with codemode add");
        }
        return entries;
    }

    /** The servers that Claude Code keeps for other projects than the current one, by the project's folder. */
    public Map<String, List<String>> serversOfOtherProjects() {
        Map<String, List<String>> servers = new LinkedHashMap<>();
        ClaudeProjects.others(config)
                .forEach((folder, project) -> servers.put(
                        folder, List.copyOf(project.path("mcpServers").propertyNames())));
        return servers;
    }

    /** Only what narrows. A client's leave to call a tool is not carried over. */
    public List<Restriction> restrictionsOn(String server) {
        return Stream.of(ofClaudeCode(server), ofCodex(server), ofOpencode(server))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /**
     * Where a rule goes among a policy's, of which the first that matches decides: a denial before all, and a question
     * as early as it can be without lifting a denial.
     */
    public static int placeOf(JsonNode rule, JsonNode policy) {
        List<String> actions = policy.valueStream()
                .map(other -> Json.text(other.path("action")))
                .toList();
        return Json.text(rule.path("action")).equals("deny") ? 0 : actions.lastIndexOf("deny") + 1;
    }

    void disable(Map<String, Section> entries) {
        entries.forEach((name, entry) -> {
            if (entry.node() instanceof ObjectNode own && isTurnedOff(name)) {
                own.put("disabled", true);
            }
        });
    }

    private boolean isTurnedOff(String name) {
        JsonNode allowed = config.node().at("/mcp/allowed");
        return (allowed.isArray() && !allowed.isEmpty() && strings(allowed).noneMatch(name::equalsIgnoreCase))
                || Stream.of("/disabledMcpServers", "/disabledMcpjsonServers", "/mcp/excluded", "/excludeMCPServers")
                        .flatMap(this::listedAt)
                        .anyMatch(name::equalsIgnoreCase);
    }

    /** A rule is {@code mcp__SERVER} or {@code mcp__SERVER__TOOL}, with an underscore for each odd character. */
    private Stream<Restriction> ofClaudeCode(String server) {
        String spelt = server.replaceAll("[^\\w-]", "_");
        return Stream.of("deny", "ask")
                .flatMap(action -> listedAt("/permissions/" + action)
                        .filter(rule -> rule.startsWith(CLAUDE_PREFIX))
                        .map(rule -> rule.substring(CLAUDE_PREFIX.length()).replaceFirst("\\(.*\\)$", ""))
                        .map(rule -> rule.startsWith(spelt + "__")
                                ? new String[] {spelt, rule.substring(spelt.length() + 2)}
                                : rule.split("__", 2))
                        .filter(parts -> new Glob(parts[0]).matches(spelt))
                        .map(parts -> new Restriction(parts.length == 2 ? parts[1] : "*", action)));
    }

    /** A rule cannot name just one server's writes, so the mode {@code writes} asks before each of its tools. */
    private Stream<Restriction> ofCodex(String server) {
        JsonNode entry = config.node().path("mcp_servers").path(server);
        Stream<String> all = Stream.of("approval_mode", "default_tools_approval_mode")
                .filter(key -> asks(entry.path(key)))
                .map(_ -> "*");
        Stream<String> single = entry.path("tools")
                .propertyStream()
                .filter(tool -> asks(tool.getValue().path("approval_mode")))
                .map(Map.Entry::getKey);
        return Stream.concat(all, single).map(tools -> new Restriction(tools, "ask"));
    }

    /** It names a tool {@code SERVER_TOOL}. */
    private Stream<Restriction> ofOpencode(String server) {
        return Stream.of("tools", "permission")
                .filter(_ -> config.node().path("mcp").path(server).isObject())
                .flatMap(key -> config.node().path(key).propertyStream())
                .filter(rule ->
                        rule.getKey().startsWith(server + "_") || rule.getKey().equals(server + "*"))
                .filter(rule -> rule.getValue().asString("").matches("false|deny|ask"))
                .map(rule -> new Restriction(
                        rule.getKey().substring(server.length()).replaceFirst("^_", ""),
                        rule.getValue().asString().equals("ask") ? "ask" : "deny"));
    }

    private Stream<String> listedAt(String place) {
        return documents.stream().flatMap(document -> strings(document.at(place)));
    }

    private static boolean asks(JsonNode mode) {
        return Json.text(mode).matches("prompt|writes");
    }

    private static Stream<String> strings(JsonNode list) {
        return list.valueStream().flatMap(item -> item.stringValueOpt().stream());
    }

    private static JsonNode read(Path file, Section config) {
        try {
            return Files.isRegularFile(file) ? ConfigFile.read(file).node() : Json.object();
        } catch (ConfigException e) {
            config.note("the settings in a file beside it are left out: " + e.getMessage());
            return Json.object();
        }
    }
}
