package dev.codemode.console;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A form for a snippet's input schema, and the way back from it to an argument. */
public final class SnippetForm {
    private static final String PREFIX = "arg.";

    /** Where a schema names no property, the whole argument is one field. */
    private static final String WHOLE = "arg";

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

    /** An empty field is left out. What is not JSON stays text, for the schema's own check to explain. */
    static JsonNode read(JsonNode schema, Map<String, String> entered) {
        ObjectNode argument = Json.object();
        for (Field field : fields(schema, entered)) {
            if (!field.value().isEmpty()) {
                JsonNode value =
                        field.kind() == Kind.TEXT ? Json.string(field.value()) : Json.parseOrKeep(field.value());
                if (field.name().equals(WHOLE)) {
                    return value;
                }
                argument.set(field.label(), value);
            }
        }
        return argument;
    }

    private static Field field(JsonNode schema, String name, Map<String, String> entered) {
        JsonNode property = schema.path("properties").path(name);
        String type = Json.text(property.path("type"));
        List<String> choices = type.equals("boolean")
                ? List.of("true", "false")
                : property.path("enum").valueStream().map(Json::write).toList();
        JsonNode usual = property.path("default");
        boolean isRequired =
                usual.isMissingNode() && schema.path("required").valueStream().anyMatch(Json.string(name)::equals);
        return new Field(
                PREFIX + name,
                name,
                Json.text(property.path("description")),
                choices.isEmpty() ? kindOf(type) : Kind.CHOICE,
                choices,
                isRequired,
                entered.getOrDefault(PREFIX + name, ""),
                usual.isString() || usual.isMissingNode() ? Json.text(usual) : Json.write(usual));
    }

    private static Kind kindOf(String type) {
        return switch (type) {
            case "string" -> Kind.TEXT;
            case "number", "integer" -> Kind.NUMBER;
            default -> Kind.JSON;
        };
    }
}
