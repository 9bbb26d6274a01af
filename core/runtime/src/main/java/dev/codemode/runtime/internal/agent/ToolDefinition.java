package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.BuiltIn;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A tool, as a model is told of it. */
public record ToolDefinition(String name, String description, JsonNode inputSchema, boolean readOnly) {
    private static final Map<BuiltIn, ToolDefinition> BUILT_IN = new ConcurrentHashMap<>();

    /** Each has its description and its schema in resource files of its name. */
    static ToolDefinition of(BuiltIn tool) {
        return BUILT_IN.computeIfAbsent(
                tool,
                _ -> new ToolDefinition(
                        tool.toolName(),
                        Text.resource(ToolDefinition.class, tool.toolName() + ".md")
                                .strip(),
                        Json.parse(Text.resource(ToolDefinition.class, tool.toolName() + ".schema.json")),
                        tool.isReadOnly()));
    }

    /** An upstream tool under a flat name. Clients reject a whole list for one schema that is not an object's. */
    public static ToolDefinition of(String name, Tool tool, Secrets secrets) {
        ObjectNode schema = Json.object()
                .setAll(secrets.redact(tool.inputSchema()).asObject())
                .put("type", "object")
                .removeNulls();
        if (!schema.path("properties").isObject()) {
            schema.putObject("properties");
        }
        if (!schema.path("required").isArray()) {
            schema.remove("required");
        }
        return new ToolDefinition(
                name, secrets.redact(tool.description()), schema, tool.traits().readOnly());
    }

    /** As an entry of MCP's {@code tools/list}. */
    public JsonNode toMcp() {
        ObjectNode json =
                Json.object().put("name", name).put("description", description).set("inputSchema", inputSchema);
        if (readOnly) {
            json.putObject("annotations").put("readOnlyHint", true);
        }
        return json;
    }
}
