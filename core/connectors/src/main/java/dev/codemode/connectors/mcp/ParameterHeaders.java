package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.protocol.McpHeaders;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/** The arguments that a tool's schema wants repeated in HTTP headers, by marking them with {@code x-mcp-header}. */
final class ParameterHeaders {
    private static final String MARK = "x-mcp-header";
    private static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
    private static final Set<String> TYPES = Set.of("string", "integer", "boolean");

    private final Map<String, JsonPointer> argumentsByHeader = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Throws {@link IllegalArgumentException} if the marks break the rules, and the tool so cannot be used. */
    ParameterHeaders(Tool tool) {
        collect(tool.inputSchema(), JsonPointer.empty());
        if (tool.inputSchema().findValues(MARK).stream()
                        .filter(JsonNode::isString)
                        .count()
                > argumentsByHeader.size()) {
            throw new IllegalArgumentException(
                    tool.name() + " has an " + MARK + " that is misplaced, repeated or malformed");
        }
    }

    Map<String, String> of(JsonNode arguments) {
        Map<String, String> headers = new HashMap<>();
        argumentsByHeader.forEach((name, argument) -> {
            JsonNode value = arguments.at(argument);
            if (value.isValueNode() && !value.isNull()) {
                headers.put("Mcp-Param-" + name, McpHeaders.encode(value.asString()));
            }
        });
        return headers;
    }

    private void collect(JsonNode schema, JsonPointer place) {
        schema.path("properties").forEachEntry((name, property) -> {
            String header = Json.text(property.path(MARK));
            JsonNode type = property.path("type");
            Stream<JsonNode> types = type.isArray() ? type.valueStream() : Stream.of(type);
            if (TOKEN.matcher(header).matches() && types.map(Json::text).anyMatch(TYPES::contains)) {
                argumentsByHeader.put(header, place.appendProperty(name));
            }
            collect(property, place.appendProperty(name));
        });
    }
}
