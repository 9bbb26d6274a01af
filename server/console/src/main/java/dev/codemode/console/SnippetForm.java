package dev.codemode.console;

import dev.codemode.catalog.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A form for a snippet's input schema, and the way back from it to an argument. */
public final class SnippetForm {
    private static final String PREFIX = "arg.";

    /** Where a schema names no property, the whole argument is one field. */
    private static final String WHOLE = "arg";

    /** A reference may lead back to itself. */
    private static final int MAX_DEPTH = 8;

    public enum Kind {
        TEXT,
        NUMBER,
        /** The choices are JSON. */
        CHOICE,
        JSON
    }

    /** The name is that of the form's field, and the label the property's. */
    public record Field(
            String name,
            String label,
            String help,
            Kind kind,
            List<String> choices,
            boolean isRequired,
            String value,
            String placeholder) {}

    private SnippetForm() {}

    static List<Field> fields(JsonNode schema, Map<String, String> entered) {
        if (schema.path("properties").isEmpty()) {
            return List.of(new Field(
                    WHOLE,
                    "Argument",
                    "A JSON object",
                    Kind.JSON,
                    List.of(),
                    false,
                    entered.getOrDefault(WHOLE, ""),
                    "{}"));
        }
        return schema.path("properties").propertyNames().stream()
                .map(name -> field(schema, name, entered))
                .toList();
    }

    /** An empty field is left out. What is not of its kind stays text, for the schema's own check to explain. */
    static JsonNode read(JsonNode schema, Map<String, String> entered) {
        ObjectNode argument = Json.object();
        for (Field field : fields(schema, entered)) {
            if (!field.value().isEmpty()) {
                if (field.name().equals(WHOLE)) {
                    return valueOf(field);
                }
                argument.set(field.label(), valueOf(field));
            }
        }
        return argument;
    }

    /** The reverse of {@link #read}. */
    static Map<String, String> entries(JsonNode schema, JsonNode argument) {
        Map<String, String> entered = new HashMap<>();
        for (Field field : fields(schema, Map.of())) {
            JsonNode value = field.name().equals(WHOLE) ? argument : argument.path(field.label());
            if (!value.isMissingNode()) {
                entered.put(field.name(), field.kind() == Kind.TEXT ? Json.text(value) : Json.write(value));
            }
        }
        return entered;
    }

    private static JsonNode valueOf(Field field) {
        return switch (field.kind()) {
            case TEXT -> Json.string(field.value());
            case NUMBER -> Json.parseOrKeep(asJsonNumber(field.value()));
            case CHOICE, JSON -> Json.parseOrKeep(field.value());
        };
    }

    /** People write {@code .5}, {@code +3} and {@code 007}, which JSON does not take. */
    private static String asJsonNumber(String typed) {
        String number = typed.strip()
                .replaceFirst("^\\+", "")
                .replaceFirst("^(-?)\\.", "$10.")
                .replaceFirst("^(-?)0+(?=\\d)", "$1")
                .replaceFirst("\\.$", "");
        return Json.parseOrKeep(number).isNumber() ? number : typed;
    }

    private static Field field(JsonNode schema, String name, Map<String, String> entered) {
        JsonNode property = schema.path("properties").path(name);
        JsonNode plain = plain(schema, property, 0);
        List<String> types = (plain.path("type").isArray()
                        ? plain.path("type").valueStream()
                        : Stream.of(plain.path("type")))
                .map(Json::text)
                .filter(type -> !type.equals("null"))
                .toList();
        String type = types.size() == 1 ? types.getFirst() : "";
        List<String> choices = type.equals("boolean")
                ? List.of("true", "false")
                : plain.path("enum").valueStream().map(Json::write).toList();
        JsonNode usual = property.path("default");
        boolean isRequired =
                usual.isMissingNode() && schema.path("required").valueStream().anyMatch(Json.string(name)::equals);
        return new Field(
                PREFIX + name,
                name,
                Json.text((property.has("description") ? property : plain).path("description")),
                choices.isEmpty() ? kindOf(type) : Kind.CHOICE,
                choices,
                isRequired,
                entered.getOrDefault(PREFIX + name, ""),
                usual.isString() || usual.isMissingNode() ? Json.text(usual) : Json.write(usual));
    }

    /** What a property refers to, or its one alternative to null. */
    private static JsonNode plain(JsonNode schema, JsonNode property, int depth) {
        String reference = Json.text(property.path("$ref"));
        List<JsonNode> alternatives = Stream.of("anyOf", "oneOf")
                .flatMap(key -> property.path(key).valueStream())
                .filter(alternative -> !Json.text(alternative.path("type")).equals("null"))
                .toList();
        if (depth < MAX_DEPTH && reference.startsWith("#/")) {
            return plain(schema, schema.at(reference.substring(1)), depth + 1);
        }
        return depth < MAX_DEPTH && alternatives.size() == 1
                ? plain(schema, alternatives.getFirst(), depth + 1)
                : property;
    }

    private static Kind kindOf(String type) {
        return switch (type) {
            case "string" -> Kind.TEXT;
            case "number", "integer" -> Kind.NUMBER;
            default -> Kind.JSON;
        };
    }
}
