package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes servers as another client wants them. Placeholders stay placeholders, so no variable's value is printed. */
public final class Export {
    private static final Pattern VARIABLE = Pattern.compile(
            "(?:\\$\\{(?:env:)?|\\{env:)(?!(?:userHome|workspaceFolder\\w*|pathSeparator)})(\\w+)(:-[^}]*)?}");
    private static final Pattern BEARER = Pattern.compile("Bearer " + VARIABLE.pattern());

    private final KnownClient client;
    private final Consumer<String> losses;

    /** The consumer is told of whatever the client's format has no place for. */
    public Export(KnownClient client, Consumer<String> losses) {
        this.client = client;
        this.losses = losses;
    }

    /** The names of the environment variables that the placeholders in a value stand for. */
    public static List<String> variablesIn(JsonNode value) {
        return VARIABLE.matcher(value.isMissingNode() ? "" : Json.write(value))
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
    }

    /** The gateway's own entry, with what makes the client pass these variables on to it. */
    public String writeGateway(JsonNode entry, List<String> variables) {
        ObjectNode whole = entry.asObject().deepCopy();
        switch (client) {
            // These give a server only a few variables unasked.
            case CODEX, GEMINI_CLI ->
                variables.forEach(
                        name -> whole.withObjectProperty("env").putIfAbsent(name, Json.string("${" + name + "}")));
            case CLAUDE_DESKTOP, CLINE -> {
                if (!variables.isEmpty()) {
                    losses.accept("%s may not pass on %s; add the values to the entry's env"
                            .formatted(client.title(), String.join(", ", variables)));
                }
            }
            default -> {}
        }
        return write(Map.of("codemode", whole));
    }

    /** The entries are in codemode's own spelling. */
    public String write(Map<String, JsonNode> entries) {
        ObjectNode servers = Json.object();
        entries.forEach((name, entry) -> {
            if (!entry.has("command") && !entry.has("url")) {
                losses.accept(name + " is left out: it is no MCP server");
            } else if (Json.isTrue(entry.path("disabled"))) {
                losses.accept(name + " is left out: it is disabled");
            } else {
                servers.set(name, translate(name, entry.asObject().deepCopy()));
            }
        });
        return switch (client) {
            case CODEX -> Toml.write(servers);
            case VSCODE, MCPMAN -> JsonText.layOut(Json.object().set("servers", servers), "");
            case OPENCODE -> JsonText.layOut(Json.object().set("mcp", servers), "");
            case ZED -> JsonText.layOut(Json.object().set("context_servers", servers), "");
            default -> JsonText.layOut(Json.object().set("mcpServers", servers), "");
        };
    }

    /** What is written is taken out of the entry, so that what is left is what gets lost. */
    private JsonNode translate(String name, ObjectNode entry) {
        ObjectNode written = Json.object();
        boolean isSse = Json.text(entry.path("type")).equals("sse");
        String type = entry.has("command") ? "stdio" : isSse ? "sse" : "http";
        entry.remove(List.of("type", "disabled"));
        switch (client) {
            case OPENCODE -> forOpencode(entry, written);
            case CODEX -> forCodex(entry, written);
            case CLAUDE_CODE -> move(entry, "headersHelper", written.put("type", type), "headersHelper");
            case VSCODE -> written.put("type", type);
            case MCPMAN ->
                move(entry, "timeoutMs", written.put("transport", entry.has("command") ? "stdio" : "http"), "timeout");
            case WINDSURF -> move(entry, "url", written, "serverUrl");
            case GEMINI_CLI -> {
                move(entry, "url", written, isSse ? "url" : "httpUrl");
                move(entry, "timeoutMs", written, "timeout");
            }
            case CLINE -> {
                written.put("type", type.equals("http") ? "streamableHttp" : type);
                moveTimeoutInSeconds(entry, written);
            }
            case ZED -> moveTimeoutInSeconds(entry, written);
            default -> {}
        }
        Stream.of("command", "args", "env", "cwd", "url", "headers").forEach(key -> move(entry, key, written, key));
        if (!entry.isEmpty()) {
            losses.accept("%s loses %s".formatted(name, String.join(", ", entry.propertyNames())));
        }
        if (Json.write(written).contains("${secret:")) {
            losses.accept(name + " uses stored secrets, which only codemode has; put their values in");
        }
        JsonNode respelt = respell(name, written);
        return client == KnownClient.CLAUDE_DESKTOP && written.has("url") ? throughBridge(name, respelt) : respelt;
    }

    /** Its file takes only commands. A header goes through a variable, since it splits arguments at spaces on Windows. */
    private JsonNode throughBridge(String name, JsonNode remote) {
        losses.accept(
                "%s goes through mcp-remote, since %s's file takes no url. Or add it there under Settings, Connectors"
                        .formatted(name, client.title()));
        ObjectNode entry = Json.object().put("command", "npx");
        String url = remote.path("url").asString("");
        ArrayNode arguments = entry.putArray("args").add("-y").add("mcp-remote").add(url);
        if (url.startsWith("http:")) {
            arguments.add("--allow-http");
        }
        remote.path("headers").forEachEntry((header, value) -> {
            String variable = "HEADER_" + header.toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
            arguments.add("--header").add(header + ":${" + variable + "}");
            entry.withObjectProperty("env").put(variable, value.asString());
        });
        return entry;
    }

    private static void moveTimeoutInSeconds(ObjectNode entry, ObjectNode written) {
        if (entry.has("timeoutMs")) {
            written.put("timeout", Math.ceilDiv(entry.remove("timeoutMs").longValue(), 1000));
        }
    }

    private static void forOpencode(ObjectNode entry, ObjectNode written) {
        written.put("type", entry.has("command") ? "local" : "remote");
        if (entry.has("command")) {
            entry.path("args").forEach(written.putArray("command").add(entry.remove("command"))::add);
            entry.remove("args");
        }
        move(entry, "env", written, "environment");
    }

    /** Codex has no placeholders, but settings that name a variable. */
    private static void forCodex(ObjectNode entry, ObjectNode written) {
        Stream.of("command", "args", "url").forEach(key -> move(entry, key, written, key));
        entry.path("headers").forEachEntry((header, value) -> {
            Matcher bearer = BEARER.matcher(value.asString());
            Matcher variable = VARIABLE.matcher(value.asString());
            if (header.equalsIgnoreCase("Authorization") && bearer.matches()) {
                written.put("bearer_token_env_var", bearer.group(1));
            } else if (variable.matches()) {
                written.withObjectProperty("env_http_headers").put(header, variable.group(1));
            } else {
                written.withObjectProperty("http_headers").put(header, value.asString());
            }
        });
        entry.path("env").forEachEntry((name, value) -> {
            Matcher variable = VARIABLE.matcher(value.asString());
            if (variable.matches() && variable.group(1).equals(name)) {
                written.withArrayProperty("env_vars").add(name);
            } else {
                written.withObjectProperty("env").put(name, value.asString());
            }
        });
        entry.remove(List.of("headers", "env"));
    }

    private JsonNode respell(String server, JsonNode value) {
        if (value.isObject()) {
            ObjectNode object = Json.object();
            value.forEachEntry((key, member) -> object.set(key, respell(server, member)));
            return object;
        }
        if (value.isArray()) {
            return Json.array()
                    .addAll(value.valueStream()
                            .map(element -> respell(server, element))
                            .toList());
        }
        return value.isString()
                ? Json.string(VARIABLE.matcher(value.stringValue())
                        .replaceAll(found -> Matcher.quoteReplacement(placeholder(server, found))))
                : value;
    }

    private String placeholder(String server, MatchResult variable) {
        String name = variable.group(1);
        String fallback = Objects.requireNonNullElse(variable.group(2), "");
        if (client != KnownClient.CLAUDE_CODE
                && client != KnownClient.GEMINI_CLI
                && fallback.length() > ":-".length()) {
            losses.accept("%s loses the fallback of %s".formatted(server, name));
        }
        return switch (client) {
            case CLAUDE_CODE, GEMINI_CLI -> "${" + name + fallback + "}";
            case CURSOR, WINDSURF, VSCODE, CLINE -> "${env:" + name + "}";
            case OPENCODE -> "{env:" + name + "}";
            case CLAUDE_DESKTOP, CODEX, MCPMAN, ZED -> {
                losses.accept("%s uses ${%s}, which %s does not fill in".formatted(server, name, client.title()));
                yield "${" + name + "}";
            }
        };
    }

    private static void move(ObjectNode from, String key, ObjectNode to, String newKey) {
        if (from.has(key)) {
            to.set(newKey, from.remove(key));
        }
    }
}
