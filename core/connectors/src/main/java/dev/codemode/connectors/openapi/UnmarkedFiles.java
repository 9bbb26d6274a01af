package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Lets the fields of a multipart body take bytes where they seem to be files, and are declared as plain strings.
 * Stripe's upload is one. A wrong guess only allows more, since a string is still sent as text.
 */
final class UnmarkedFiles {
    private static final int MAX_DEPTH = 4;
    private static final Pattern NAME = Pattern.compile(
            "(?i)(.*(file|upload|attachment|image|photo|picture|logo|avatar|audio|video|document|media)s?|(file_?)?(data|content))(\\[])?");
    private static final Pattern DESCRIPTION = Pattern.compile("(?i)\\b(files?|binary)\\b");

    private final Document document;
    private final Set<String> names = new HashSet<>();

    UnmarkedFiles(Document document) {
        this.document = document;
    }

    /** The schema itself, if it has no such field. */
    JsonNode widen(JsonNode schema) {
        JsonNode widened = widen(schema, 0);
        return names.isEmpty() ? schema : widened;
    }

    /** The fields that were widened. */
    Set<String> names() {
        return Set.copyOf(names);
    }

    private JsonNode widen(JsonNode schema, int depth) {
        if (depth == MAX_DEPTH || !(document.follow(schema) instanceof ObjectNode object)) {
            return schema;
        }
        ObjectNode copy = Json.object().setAll(object);
        if (object.path("allOf").isArray()) {
            object.path("allOf")
                    .valueStream()
                    .map(part -> widen(part, depth + 1))
                    .forEach(copy.putArray("allOf")::add);
        }
        if (object.path("properties").isObject()) {
            ObjectNode fields = copy.putObject("properties");
            object.path("properties").forEachEntry((name, field) -> fields.set(name, widenField(name, field)));
        }
        return copy;
    }

    private JsonNode widenField(String name, JsonNode field) {
        JsonNode own = document.follow(field);
        boolean isList = Keywords.hasType(own, "array");
        boolean seemsAFile = NAME.matcher(name).matches()
                || DESCRIPTION.matcher(Json.text(own.path("description"))).find();
        if (!seemsAFile || !isPlainString(isList ? document.follow(own.path("items")) : own)) {
            return field;
        }
        names.add(name);
        ObjectNode copy = Json.object().setAll(own.asObject());
        return isList ? copy.set("items", OwnSchema.BYTES.reference()) : copy.put("format", "binary");
    }

    private static boolean isPlainString(JsonNode schema) {
        return Keywords.hasType(schema, "string")
                && Json.text(schema.path("format")).matches("|byte")
                && Stream.of("enum", "const", "pattern", "maxLength", "default", "contentMediaType")
                        .noneMatch(schema::has);
    }
}
