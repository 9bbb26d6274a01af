package dev.codemode.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * What one line, event or body held. Where that is no message, the id is that of the one it was meant to be, if any.
 */
public sealed interface Frame {
    /** One message, or the several of a batch. */
    record Messages(List<JsonNode> messages, boolean isBatch) implements Frame {
        private static Messages of(JsonNode json) {
            return new Messages(json.isArray() ? json.valueStream().toList() : List.of(json), json.isArray());
        }
    }

    record TooLarge(JsonNode id) implements Frame {}

    record NotJson(JsonNode id, String why, String start) implements Frame {}

    /** Keeps no more than the limit in memory, however long the input is. */
    static Frame read(InputStream input, int maxBytes) throws IOException {
        byte[] bytes = input.readNBytes(maxBytes + 1);
        if (bytes.length > maxBytes) {
            return new TooLarge(idIn(new SequenceInputStream(new ByteArrayInputStream(bytes), input)));
        }
        try {
            return Messages.of(Json.parseUtf8(bytes));
        } catch (JacksonException _) {
            return readLeniently(bytes);
        }
    }

    /** Decoding first costs two more passes, and forgives bytes that are not UTF-8. */
    private static Frame readLeniently(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        if (text.isBlank()) {
            return new Messages(List.of(), false);
        }
        try {
            return Messages.of(Json.parse(text));
        } catch (JacksonException e) {
            // A long line is not quoted in part, since half a secret would not be recognised.
            return new NotJson(
                    idIn(new ByteArrayInputStream(bytes)),
                    Json.describe(e),
                    text.length() > 1000 ? "(long)" : text.strip());
        }
    }

    private static JsonNode idIn(InputStream message) {
        try (JsonParser parser = Json.mapper().createParser(message)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
                JsonToken value = parser.nextToken();
                if ("id".equals(parser.currentName()) && (value == JsonToken.VALUE_STRING || value.isNumeric())) {
                    return parser.readValueAsTree();
                }
                parser.skipChildren();
            }
            return MissingNode.getInstance();
        } catch (JacksonException _) {
            return MissingNode.getInstance();
        }
    }
}
