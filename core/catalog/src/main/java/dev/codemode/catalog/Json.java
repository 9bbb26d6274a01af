package dev.codemode.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads and writes JSON without changing it: numbers keep their digits, and strings every code unit. */
public final class Json {
    /** Leaves room for an envelope around the deepest value that a script may be allowed. */
    private static final int MAX_DEPTH = 1100;

    // Sizes are checked where the text arrives, against limits that have a name and a setting.
    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .disable(JsonFactory.Feature.CHARSET_DETECTION)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNameLength(Integer.MAX_VALUE)
                            .maxNumberLength(100_000)
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .streamWriteConstraints(StreamWriteConstraints.builder()
                            .maxNestingDepth(2 * MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private static final ObjectReader TREES = MAPPER.readerFor(JsonNode.class);

    private Json() {}

    public static JsonMapper mapper() {
        return MAPPER;
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ArrayNode array() {
        return JsonNodeFactory.instance.arrayNode();
    }

    public static JsonNode string(String text) {
        return JsonNodeFactory.instance.stringNode(text);
    }

    /** Parses one value, or throws {@link JacksonException}. */
    public static JsonNode parse(String json) {
        return TREES.readValue(json);
    }

    /** Like {@link #parse}, and without a copy of the whole text. */
    public static JsonNode parseUtf8(byte[] json) {
        return TREES.readValue(json);
    }

    /** The text as a value if it is an object or an array in JSON, and else as a string. */
    public static JsonNode parseOrString(String text) {
        return isContainer(text) ? parse(text) : string(text);
    }

    /** The text as a value if it is JSON of any kind, and else as a string. */
    public static JsonNode parseOrKeep(String text) {
        try {
            return parse(text);
        } catch (JacksonException _) {
            return string(text);
        }
    }

    /** Where and why parsing failed, without the parser's remarks about itself. */
    public static String describe(JacksonException e) {
        TokenStreamLocation at = e.getLocation();
        String position = at == null || at.getLineNr() < 1 || at.getColumnNr() < 1
                ? ""
                : "line %d, column %d: ".formatted(at.getLineNr(), at.getColumnNr());
        return position
                + e.getOriginalMessage()
                        .replaceAll(
                                "(?s) \\((start marker|for \\w+ starting|consider enabling|bound as).*|, from `[^`]*`|: enable `.*",
                                "");
    }

    public static String write(Object value) {
        return escapeLoneSurrogates(MAPPER.writeValueAsString(value));
    }

    /** The text as a string literal, which is as valid in TypeScript as in JSON. */
    public static String quote(String text) {
        return write(string(text)).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029");
    }

    /** The node's text, or the empty string if it is anything but a string. */
    public static String text(JsonNode node) {
        return node.isString() ? node.stringValue() : "";
    }

    public static boolean isTrue(JsonNode node) {
        return node.isBoolean() && node.booleanValue();
    }

    /** Whether the text is exactly one JSON object or array. Builds no tree, so it is cheap on large results. */
    public static boolean isContainer(String text) {
        String start = text.stripLeading();
        if (!start.startsWith("{") && !start.startsWith("[")) {
            return false;
        }
        try (JsonParser parser = MAPPER.createParser(text)) {
            parser.nextToken();
            parser.skipChildren();
            return parser.nextToken() == null;
        } catch (JacksonException _) {
            return false;
        }
    }

    /** A short name for a text, which no other will have. */
    public static String digest(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }

    /** Half of a surrogate pair has no UTF-8 form, and would turn into a question mark on its way out. */
    private static String escapeLoneSurrogates(String json) {
        StringBuilder escaped = new StringBuilder(0);
        int copied = 0;
        for (int i = 0; i < json.length(); i++) {
            char unit = json.charAt(i);
            if (!Character.isSurrogate(unit)) {
                continue;
            }
            if (Character.isSupplementaryCodePoint(json.codePointAt(i))) {
                i++;
            } else {
                escaped.append(json, copied, i).append("\\u").append(Integer.toHexString(unit));
                copied = i + 1;
            }
        }
        return copied == 0 ? json : escaped.append(json, copied, json.length()).toString();
    }
}
