package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads the {@code // @field: value} lines among the comments at the top of a text. */
final class HeaderParser {
    private static final Pattern FIELD = Pattern.compile("\\s*//\\s*@(name|description|input|tags)(?:\\s*:|\\s|$)(.*)");
    private static final Pattern TAG_BREAK = Pattern.compile("[\\s,\\[\\]\"']+");
    private static final int MAX_INPUT_LINES = 500;

    private record Field(int line, String value) {}

    private final List<String> lines;
    private final Map<String, Field> fields = new HashMap<>();
    private int next;

    HeaderParser(String text) {
        this.lines = normalize(text).lines().toList();
    }

    static String normalize(String text) {
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** The text with another name, and every other line as it was. Nothing if it has no name. */
    Optional<String> renamed(String name) {
        var _ = parse();
        return Optional.ofNullable(fields.get("name")).map(field -> {
            List<String> changed = new ArrayList<>(lines);
            changed.set(field.line() - 1, "// @name: " + name);
            return String.join("\n", changed) + "\n";
        });
    }

    Optional<Header> parse() {
        List<String> body = new ArrayList<>();
        boolean fenced = false;
        while (next < lines.size() && isPreamble(lines.get(next))) {
            String line = lines.get(next++);
            Matcher field = FIELD.matcher(line);
            if (field.matches()) {
                read(field.group(1), field.group(2).strip());
            } else if (isFence(line)) {
                fenced = true;
            } else if (!line.startsWith("#!") && (!line.isBlank() || !fields.isEmpty() || !body.isEmpty())) {
                body.add(line);
            }
        }
        if (fields.isEmpty()) {
            return Optional.empty();
        }
        for (; next < lines.size() && !(fenced && isFence(lines.get(next))); next++) {
            body.add(lines.get(next));
        }
        Field name = fields.get("name");
        if (name != null) {
            Header.checkName(name.value(), name.line());
        }
        Field input = fields.get("input");
        return Optional.of(new Header(
                value("name"),
                value("description"),
                input == null ? null : schema(input),
                TAG_BREAK
                        .splitAsStream(value("tags"))
                        .filter(tag -> !tag.isEmpty())
                        .toList(),
                String.join("\n", body)));
    }

    private void read(String key, String firstLine) {
        int line = next;
        StringBuilder value = new StringBuilder(firstLine);
        while (key.equals("input")
                && !Json.isContainer(value.toString())
                && continues()
                && next - line < MAX_INPUT_LINES) {
            value.append('\n').append(lines.get(next++).strip().substring("//".length()));
        }
        if (fields.put(key, new Field(line, value.toString())) != null) {
            throw new SnippetException(line, "@" + key + " is given twice");
        }
    }

    private boolean continues() {
        return next < lines.size()
                && lines.get(next).strip().startsWith("//")
                && !FIELD.matcher(lines.get(next)).matches();
    }

    private String value(String key) {
        return fields.getOrDefault(key, new Field(0, "")).value();
    }

    /** An MCP client rejects a whole tool list for one schema that is not of this form. */
    private static JsonNode schema(Field input) {
        JsonNode schema;
        try {
            schema = Json.parse(input.value());
        } catch (JacksonException e) {
            throw new SnippetException(
                    input.line(), "@input is not JSON (" + Json.describe(e).replaceFirst("^line.*?: ", "") + ")");
        }
        JsonNode properties = schema.path("properties");
        JsonNode required = schema.path("required");
        if (!(schema instanceof ObjectNode object)
                || (schema.has("type") && !Json.text(schema.path("type")).equals("object"))
                || !(properties.isMissingNode()
                        || (properties.isObject() && properties.valueStream().allMatch(JsonNode::isObject)))
                || !(required.isMissingNode()
                        || (required.isArray() && required.valueStream().allMatch(JsonNode::isString)))) {
            throw new SnippetException(
                    input.line(),
                    "@input must be the JSON Schema of an object, such as {\"type\":\"object\",\"properties\":{\"repo\":{\"type\":\"string\"}}}");
        }
        return object.put("type", "object");
    }

    private static boolean isPreamble(String line) {
        return line.isBlank() || line.strip().startsWith("//") || line.startsWith("#!") || isFence(line);
    }

    private static boolean isFence(String line) {
        return line.strip().startsWith("```");
    }
}
