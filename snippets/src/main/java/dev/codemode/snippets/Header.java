package dev.codemode.snippets;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A snippet's text, taken apart: the fields in its leading comments, and the rest. A missing field is empty. */
public record Header(
        String name, String description, @Nullable JsonNode input, List<String> tags, String body) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w-]{0,63}");

    /** The gateway's own tools, whether or not they are listed, in the form of keys. */
    private static final Set<String> BUILT_IN = Set.of(
            "executecode", "gettooldefinitions", "invoke", "executeplan", "generatecode", "listservers", "install");

    public Header {
        description = description.strip().replaceAll("\\s*\\R\\s*", " ");
        tags = List.copyOf(tags);
    }

    /** Nothing if the text has no header. Throws {@link SnippetException}, with the line, if it has a bad one. */
    public static Optional<Header> find(String text) {
        return new HeaderParser(text).parse();
    }

    /** Like {@link #find}, but text without a header is all body. */
    public static Header of(String text) {
        return find(text).orElseGet(() -> new Header("", "", null, List.of(), HeaderParser.normalize(text)));
    }

    /** A snippet may have been stored while lines with odd spaces counted as comments, whatever they held. */
    static Header ofStored(String text) {
        try {
            return of(text);
        } catch (SnippetException e) {
            return new HeaderParser(text, false).parse().orElseThrow(() -> e);
        }
    }

    /** Names with one key would be the same in a script, as {@code open-bugs} and {@code openBugs} are. */
    public static String keyOf(String name) {
        return Identifiers.fold(name);
    }

    /** A snippet's text under another name. Its line numbers stay, if it had a name. */
    static String renamed(String text, String name) {
        Header header = of(text);
        Header named = header.withName(name);
        return header.name().equals(name)
                ? text
                : new HeaderParser(text).renamed(name).orElseGet(named::source);
    }

    static boolean isBuiltIn(String name) {
        return BUILT_IN.contains(keyOf(name));
    }

    static void checkName(String name, int line) {
        if (!NAME.matcher(name).matches()) {
            String shown = Text.start(name, 70);
            throw new SnippetException(
                    line, "a @name is a letter and up to 63 more letters, digits, - or _, unlike " + Json.quote(shown));
        }
        if (isBuiltIn(name)) {
            throw new SnippetException(line, name + " is the name of a built-in tool");
        }
    }

    public Header withName(String name) {
        checkName(name, 0);
        return new Header(name, description, input, tags, body);
    }

    public Header orDescribedAs(String other) {
        return new Header(name, description.isEmpty() ? other : description, input, tags, body);
    }

    public Header withInput(JsonNode input) {
        return new Header(name, description, input, tags, body);
    }

    public JsonNode inputSchema() {
        return input == null ? Json.object().put("type", "object") : input;
    }

    /** The whole text. No field can break out of its comment, since none can hold a line break. */
    public String source() {
        return field("name", name)
                + field("description", description)
                + field(
                        "input",
                        input == null
                                ? ""
                                : Json.write(input).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029"))
                + field("tags", String.join(", ", tags))
                + body.stripTrailing()
                + "\n";
    }

    private static String field(String key, String value) {
        return value.isEmpty() ? "" : "// @" + key + ": " + value + "\n";
    }
}
