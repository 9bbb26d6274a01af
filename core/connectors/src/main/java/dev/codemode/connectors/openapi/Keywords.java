package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Single keywords that OpenAPI, or a common slip in it, means otherwise than JSON Schema does. */
final class Keywords {
    private Keywords() {}

    static boolean isBinary(JsonNode schema) {
        boolean mayBeString = !schema.has("type") || hasType(schema, "string");
        return hasType(schema, "file")
                || (mayBeString
                        && (Json.text(schema.path("format")).matches("binary|file")
                                || (schema.has("contentMediaType") && !schema.has("contentEncoding"))));
    }

    static boolean isNullable(JsonNode schema) {
        return Json.isTrue(schema.path("nullable")) || Json.isTrue(schema.path("x-nullable"));
    }

    static boolean hasType(JsonNode schema, String type) {
        JsonNode types = schema.path("type");
        return Json.text(types).equals(type)
                || types.valueStream().map(Json::text).anyMatch(type::equals);
    }

    /** The only value that the schema allows. */
    static Optional<JsonNode> constant(JsonNode schema) {
        JsonNode choices = schema.path("enum");
        return schema.optional("const").or(() -> choices.size() == 1 ? choices.optional(0) : Optional.empty());
    }

    /** As they stand, these would refuse every value, or make the schema unsound. */
    static void mend(ObjectNode schema) {
        exclusiveBound(schema, "exclusiveMinimum", "minimum");
        exclusiveBound(schema, "exclusiveMaximum", "maximum");
        mendChoices(schema);
        if (hasType(schema, "file")) {
            schema.put("type", "string");
        }
        if (schema.has("examples") && !schema.path("examples").isArray()) {
            schema.remove("examples");
        }
        String pattern = Json.text(schema.path("pattern"));
        // Written as a literal, with its slashes. A pattern for paths has no anchor inside them.
        if (pattern.matches("(?s)/(\\^.*|.*[^\\\\]\\$)/[gimsu]*")) {
            int end = pattern.lastIndexOf('/');
            schema.put("pattern", (pattern.indexOf('i', end) > 0 ? "(?i)" : "") + pattern.substring(1, end));
        }
    }

    static JsonNode orNull(ObjectNode schema) {
        if (schema.path("type").isString()
                && Stream.of("enum", "const", "allOf", "oneOf", "anyOf", Document.REF)
                        .noneMatch(schema::has)) {
            return schema.set("type", Json.array().add(schema.path("type")).add("null"));
        }
        return or(schema, Json.object().put("type", "null"));
    }

    static ObjectNode or(ObjectNode schema, JsonNode other) {
        ObjectNode either = Json.object();
        Optional.ofNullable(schema.remove("description")).ifPresent(text -> either.set("description", text));
        either.putArray("anyOf").add(schema).add(other);
        return either;
    }

    /** In 3.0 it is a flag on the plain bound. */
    private static void exclusiveBound(ObjectNode schema, String exclusive, String plain) {
        if (schema.path(exclusive).isBoolean() && schema.remove(exclusive).booleanValue() && schema.has(plain)) {
            schema.set(exclusive, schema.remove(plain));
        }
    }

    /** Choices of which none has the type are those of a list's items, or were written with or without quotes. */
    private static void mendChoices(ObjectNode schema) {
        String type = Json.text(schema.path("type"));
        JsonNode choices = schema.path("enum");
        if (type.isEmpty() || choices.isEmpty() || choices.valueStream().anyMatch(choice -> isOf(type, choice))) {
            return;
        }
        schema.remove("enum");
        if (type.equals("array")) {
            if (schema.path("items") instanceof ObjectNode items && !items.has("enum")) {
                mendChoices(items.set("enum", choices));
            }
        } else if (!type.equals("object")) {
            schema.remove("type");
            choices.valueStream()
                    .flatMap(choice -> Stream.of(
                            choice.isString()
                                    ? Json.parseOrKeep(choice.stringValue())
                                    : Json.string(Json.write(choice)),
                            choice))
                    .distinct()
                    .forEach(schema.putArray("enum")::add);
        }
    }

    static boolean isOf(String type, JsonNode value) {
        return switch (type) {
            case "string" -> value.isString();
            case "integer", "number" -> value.isNumber();
            case "boolean" -> value.isBoolean();
            case "array" -> value.isArray();
            case "object" -> value.isObject();
            default -> true;
        };
    }
}
