package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Infers a snippet's input schema from arguments that worked. It stays loose, since the next ones will differ. */
public final class InputSchemas {
    private InputSchemas() {}

    /** Each of the arguments is an object. A property is required if all of them have it. */
    public static JsonNode infer(List<JsonNode> arguments) {
        ObjectNode schema = Json.object().put("type", "object");
        ObjectNode properties = schema.putObject("properties");
        arguments.stream()
                .flatMap(argument -> argument.propertyNames().stream())
                .distinct()
                .forEach(name -> {
                    List<JsonNode> values = arguments.stream()
                            .flatMap(argument -> argument.optional(name).stream())
                            .toList();
                    properties.set(name, typeOf(values));
                    if (values.size() == arguments.size()) {
                        schema.withArrayProperty("required").add(name);
                    }
                });
        return schema;
    }

    private static JsonNode typeOf(List<JsonNode> values) {
        ObjectNode schema = Json.object();
        ArrayNode types = Json.array();
        values.stream()
                .map(value -> value.getNodeType().name().toLowerCase(Locale.ROOT))
                .distinct()
                .forEach(types::add);
        if (values.stream().allMatch(JsonNode::isNull)) {
            return schema;
        }
        schema.set("type", types.size() == 1 ? types.path(0) : types);
        if (values.stream().anyMatch(JsonNode::isArray)) {
            schema.set(
                    "items",
                    typeOf(values.stream()
                            .filter(JsonNode::isArray)
                            .flatMap(JsonNode::valueStream)
                            .toList()));
        }
        return schema;
    }
}
