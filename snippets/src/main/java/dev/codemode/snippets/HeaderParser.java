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
    /** Web pages and chats put these in place of spaces, and nobody can see the difference. */
    private static final Pattern ODD_SPACE = Pattern.compile("[\\h\\u200B\\uFEFF&&[^ \\t]]");

    private static final Pattern STRING_OR_ODD_SPACE =
            Pattern.compile("(\"(?:[^\"\\\\]++|\\\\.)*+\"?)|" + ODD_SPACE.pattern());
    private static final Pattern FIELD = Pattern.compile("\\s*//\\s*@(name|description|input|tags)(?:\\s*:|\\s|$)(.*)");
    private static final Pattern TAG_BREAK = Pattern.compile("[\\s\\h\\u200B\\uFEFF,\\[\\]\"']+");
    private static final int MAX_INPUT_LINES = 500;

    private record Field(int line, String value) {}

    private final List<String> lines;
    private final Map<String, Field> fields = new HashMap<>();
    private final boolean readsOddSpaces;
    private int next;

    HeaderParser(String text) {
        this(text, true);
    }

    HeaderParser(String text, boolean readsOddSpaces) {
        this.lines = normalize(text).lines().toList();
        this.readsOddSpaces = readsOddSpaces;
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
        while (next < lines.size() && isPreamble(plain(next))) {
            String written = lines.get(next);
            String line = plain(next++);
            Matcher field = FIELD.matcher(line);
            if (field.matches()) {
                read(field.group(1), field.group(2).strip());
            } else if (isFence(line)) {
                fenced = true;
            } else if (!line.startsWith("#!") && (!line.isBlank() || !fields.isEmpty() || !body.isEmpty())) {
                body.add(written);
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
            value.append('\n').append(plain(next++).strip().substring("//".length()));
        }
        if (fields.put(key, new Field(line, value.toString())) != null) {
            throw new SnippetException(line, "@" + key + " is given twice");
        }
    }

    private boolean continues() {
        return next < lines.size()
                && plain(next).strip().startsWith("//")
                && !FIELD.matcher(plain(next)).matches();
    }

    /** The line with ordinary spaces, except within quotes, where one may be a value in a schema. */
    private String plain(int index) {
        String line = lines.get(index);
        return readsOddSpaces
                ? STRING_OR_ODD_SPACE.matcher(line).replaceAll(found -> found.group(1) == null ? " " : "$1")
                : line;
    }

    private String value(String key) {
        return fields.getOrDefault(key, new Field(0, "")).value();
    }

    /** An MCP client rejects a whole tool list for one schema that is not of this form. */
    private static JsonNode schema(Field input) {
        JsonNode schema;
        try {
            // Written and read once more, since half a surrogate pair in a key survives only the first reading.
            schema = Json.parse(Json.write(Json.parse(input.value())));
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
