package dev.codemode.catalog.internal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * Makes arguments optional that have a default. Zod and others describe what a tool's code receives, where such an
 * argument is always there, and so list it as required though the server fills it in.
 */
public final class DefaultedArguments {
    private static final List<String> NAMED_SCHEMAS =
            List.of("properties", "patternProperties", "$defs", "definitions");
    private static final List<String> SCHEMAS =
            List.of("items", "prefixItems", "additionalProperties", "allOf", "anyOf", "oneOf");

    private DefaultedArguments() {}

    /** The same tool if there is nothing to change. */
    public static Tool madeOptionalIn(Tool tool) {
        if (withRequiredDefaults(tool.inputSchema()).isEmpty()) {
            return tool;
        }
        JsonNode copy = tool.inputSchema().deepCopy();
        withRequiredDefaults(copy)
                .forEach(object -> object.path("required").asArray().removeIf(name -> hasDefault(object, name)));
        return new Tool(
                tool.name(),
                tool.description(),
                copy,
                tool.outputSchema(),
                tool.traits(),
                tool.marking(),
                tool.group());
    }

    private static List<JsonNode> withRequiredDefaults(JsonNode schema) {
        List<JsonNode> found = new ArrayList<>();
        collect(schema, found);
        return found;
    }

    private static void collect(JsonNode schema, List<JsonNode> found) {
        if (schema.isArray()) {
            schema.forEach(member -> collect(member, found));
        } else if (schema.isObject()) {
            if (schema.path("required").isArray()
                    && schema.path("required").valueStream().anyMatch(name -> hasDefault(schema, name))) {
                found.add(schema);
            }
            NAMED_SCHEMAS.forEach(keyword -> schema.path(keyword).forEach(member -> collect(member, found)));
            SCHEMAS.forEach(keyword -> collect(schema.path(keyword), found));
        }
    }

    private static boolean hasDefault(JsonNode object, JsonNode name) {
        return object.path("properties").path(Json.text(name)).has("default");
    }
}
