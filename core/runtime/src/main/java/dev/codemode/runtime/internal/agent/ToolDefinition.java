package dev.codemode.runtime.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.BuiltIn;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A tool, as a model is told of it. */
public record ToolDefinition(String name, String description, JsonNode inputSchema, boolean readOnly) {
    /** Claude Code cuts a description at 2 KB, and does not say so. */
    private static final int MAX_DESCRIPTION_BYTES = 1999;

    private static final String CUT = "… (get_tool_definitions has the rest)";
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
                .setAll(secrets.redactDeclarations(tool.inputSchema()).asObject())
                .put("type", "object")
                .removeNulls();
        if (!schema.path("properties").isObject()) {
            schema.putObject("properties");
        }
        if (!schema.path("required").isArray()) {
            schema.remove("required");
        }
        return new ToolDefinition(
                name,
                secrets.redactDeclarations(tool.description()),
                schema,
                tool.traits().readOnly());
    }

    boolean isShortEnough() {
        return description.getBytes(UTF_8).length <= MAX_DESCRIPTION_BYTES;
    }

    /** With a description that no client has to cut. */
    ToolDefinition shortened() {
        if (isShortEnough()) {
            return this;
        }
        CharBuffer text = CharBuffer.wrap(description);
        // The encoder stops before the first character that has no room.
        var _ = UTF_8.newEncoder()
                .encode(text, ByteBuffer.allocate(MAX_DESCRIPTION_BYTES - CUT.getBytes(UTF_8).length), true);
        return new ToolDefinition(name, description.substring(0, text.position()) + CUT, inputSchema, readOnly);
    }

    /** As an entry of MCP's {@code tools/list}. */
    public JsonNode toMcp() {
        ObjectNode json =
                Json.object().put("name", name).put("description", description).set("inputSchema", inputSchema);
        if (readOnly) {
            json.putObject("annotations").put("readOnlyHint", true);
        }
        if (BuiltIn.named(name).filter(BuiltIn::isAlwaysListed).isPresent()) {
            // Claude Code would otherwise show its model only the name, until the model searches for the tool.
            json.putObject("_meta").put("anthropic/alwaysLoad", true);
        }
        return json;
    }
}
