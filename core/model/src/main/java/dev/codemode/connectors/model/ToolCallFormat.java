package dev.codemode.connectors.model;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** How one API spells tools, calls of them, and their results. */
interface ToolCallFormat {
    JsonNode declaration(Tool tool);

    /**
     * The model's message, as later requests repeat it. Parts that mean nothing here are kept: providers refuse a call
     * that comes back without the reasoning or the signature that it came with.
     */
    Optional<JsonNode> messageIn(JsonNode response);

    Turn turn(JsonNode message, JsonNode response);

    List<JsonNode> messages(List<Turn.Result> results);

    /** Some providers refuse {@code $schema}, and some an object without {@code properties}. */
    static JsonNode parameters(Tool tool) {
        ObjectNode schema = tool.inputSchema().asObject().deepCopy().without("$schema");
        schema.put("type", "object").putIfAbsent("properties", Json.object());
        return schema;
    }
}
