package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The comment for a schema: its descriptions, then what a caller should know and a type cannot say. */
final class SchemaComment {
    /** Some generators bound every integer by what a double holds, which tells a reader nothing. */
    private static final double NO_REAL_BOUND = 9e15;

    private static final String DEFAULT = "default ";

    private SchemaComment() {}

    static String of(JsonNode schema) {
        List<String> descriptions = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        collect(schema, descriptions, notes);
        String text = String.join(
                " ",
                descriptions.stream().filter(part -> !part.isEmpty()).distinct().toList());
        notes.removeIf(note -> isSaid(note, text));
        return notes.isEmpty()
                ? text
                : (text + " (" + String.join(", ", notes.stream().distinct().toList()) + ")").strip();
    }

    /** Descriptions often give the default, in words of their own: "Defaults to 30", "(default: 30)". */
    private static boolean isSaid(String note, String description) {
        if (!note.startsWith(DEFAULT)) {
            return false;
        }
        String value = note.substring(DEFAULT.length()).replaceAll("^\"|\"$", "");
        return !value.isEmpty()
                && Pattern.compile("(?i)default\\w*( is| to)?[ :=\"'`]+" + Pattern.quote(value) + "(?!\\.?\\w)")
                        .matcher(description)
                        .find();
    }

    /** An array's items and a union's members have no place of their own for a comment. */
    private static void collect(JsonNode schema, List<String> descriptions, List<String> notes) {
        if (!schema.isObject()) {
            return;
        }
        descriptions.add(Json.text(schema.path("description")).strip());
        schema.optional("default")
                .filter(value -> !value.isNull())
                .ifPresent(value -> notes.add(DEFAULT + Json.write(value)));
        schema.optional("format").map(Json::text).ifPresent(notes::add);
        schema.optional("pattern").map(Json::text).ifPresent(pattern -> notes.add("pattern " + pattern));
        range(lower(schema), upper(schema), "").ifPresent(notes::add);
        range(number(schema, "minLength"), number(schema, "maxLength"), " chars")
                .ifPresent(notes::add);
        range(number(schema, "minItems"), number(schema, "maxItems"), " items")
                .filter(_ -> !schema.has("prefixItems") && !schema.path("items").isArray())
                .ifPresent(notes::add);
        number(schema, "multipleOf").ifPresent(step -> notes.add("multiple of " + step));
        if (Json.isTrue(schema.path("deprecated"))) {
            notes.add("deprecated");
        }
        collect(schema.path("items"), descriptions, notes);
        collect(schema.path("additionalProperties"), descriptions, notes);
        Stream.of("allOf", "anyOf", "oneOf", "prefixItems", "items")
                .map(schema::path)
                .filter(JsonNode::isArray)
                .flatMap(JsonNode::valueStream)
                .forEach(part -> collect(part, descriptions, notes));
    }

    private static Optional<String> lower(JsonNode schema) {
        return bound(schema, "minimum", "exclusiveMinimum", ">");
    }

    private static Optional<String> upper(JsonNode schema) {
        return bound(schema, "maximum", "exclusiveMaximum", "<");
    }

    /** Draft 4 makes a bound exclusive with a flag beside it; later drafts have a keyword with a number of its own. */
    private static Optional<String> bound(JsonNode schema, String inclusive, String exclusive, String sign) {
        return number(schema, exclusive)
                .map(value -> sign + value)
                .or(() -> number(schema, inclusive)
                        .map(value -> Json.isTrue(schema.path(exclusive)) ? sign + value : value));
    }

    private static Optional<String> range(Optional<String> low, Optional<String> high, String unit) {
        if (low.isPresent() && high.isPresent()) {
            return Optional.of(low.get() + ".." + high.get() + unit);
        }
        return low.map(value -> value.startsWith(">") ? value : "min " + value)
                .or(() -> high.map(value -> value.startsWith("<") ? value : "max " + value))
                .map(text -> text + unit);
    }

    private static Optional<String> number(JsonNode schema, String keyword) {
        return schema.optional(keyword)
                .filter(value ->
                        value.isNumber() && Math.abs(value.decimalValue().doubleValue()) < NO_REAL_BOUND)
                .map(Json::write);
    }
}
