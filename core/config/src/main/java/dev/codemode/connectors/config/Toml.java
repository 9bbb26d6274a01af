package dev.codemode.connectors.config;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.StringJoiner;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.toml.TomlMapper;

/** Codex's format. A class of its own, so that its parser loads only for such a file. */
final class Toml {
    private Toml() {}

    static JsonNode parse(String text) {
        return new TomlMapper().readTree(text);
    }

    /** The parser keeps no positions, so this looks for the table's heading, and then for the key. */
    static int lineOf(String text, JsonPointer place) {
        List<String> lines = text.lines().toList();
        String table = "";
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (line.startsWith("[")) {
                table = pointer(line.replaceAll("^\\[+|].*", ""));
            }
            boolean isKey = line.indexOf('=') > 0 && !line.startsWith("#");
            if (place.toString().equals(isKey ? table + pointer(line.substring(0, line.indexOf('='))) : table)) {
                return i + 1;
            }
        }
        return 0;
    }

    /** The servers as Codex wants them. A JSON string is also a TOML string, and the same goes for an array of them. */
    static String write(JsonNode servers) {
        StringJoiner tables = new StringJoiner("\n");
        servers.forEachEntry((name, entry) -> {
            StringBuilder table = new StringBuilder("[mcp_servers." + key(name) + "]\n");
            entry.forEachEntry((key, value) -> table.append(key(key) + " = " + value(value) + "\n"));
            tables.add(table);
        });
        return tables.toString();
    }

    private static String value(JsonNode value) {
        return value.isObject()
                ? value.propertyStream()
                        .map(entry -> key(entry.getKey()) + " = " + value(entry.getValue()))
                        .collect(joining(", ", "{ ", " }"))
                : Json.write(value);
    }

    private static String key(String name) {
        return name.matches("[\\w-]+") ? name : Json.quote(name);
    }

    private static String pointer(String dottedKey) {
        return "/" + dottedKey.strip().replaceAll("[\"']", "").replaceAll("\\s*\\.\\s*", "/");
    }
}
