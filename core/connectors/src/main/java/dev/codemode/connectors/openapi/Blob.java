package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.util.Base64;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Bytes on their way to or from a script. The media type and the file name are empty if they are not known. */
@SuppressWarnings("ArrayRecordComponent") // Blobs are never compared.
record Blob(byte[] bytes, String mediaType, String filename) {
    private static final Set<String> KEYS = Set.of("type", "mimeType", "data", "filename");

    /**
     * Reads a blob, a text, or the array that a {@code Uint8Array} becomes. Throws {@link IllegalArgumentException} for
     * anything else.
     *
     * @param subject what the value is, for errors
     */
    static Blob of(String subject, JsonNode value) {
        if (value.isString()) {
            return new Blob(value.stringValue().getBytes(UTF_8), "", "");
        }
        if (!value.isObject()) {
            return new Blob(fromArray(subject, value), "", "");
        }
        String mediaType = Json.text(value.path("mimeType"));
        if (!mediaType.isEmpty() && !MediaTypes.isValid(mediaType)) {
            throw new IllegalArgumentException(subject + ".mimeType must be a media type, such as image/png");
        }
        JsonNode data = value.path("data");
        return new Blob(
                data.isString() ? fromBase64(subject, data.stringValue()) : fromArray(subject, data),
                mediaType,
                Json.text(value.path("filename")));
    }

    /** Whether it is plainly a blob, even where no schema asks for one. */
    static boolean isOne(JsonNode value) {
        return (value.path("data").isString() || isByteArray(value.path("data")))
                && (value.has("mimeType")
                        || value.has("filename")
                        || Json.text(value.path("type")).equals("blob"))
                && KEYS.containsAll(value.propertyNames());
    }

    static boolean isByteArray(JsonNode value) {
        return value.isArray() && value.valueStream().allMatch(Blob::isByte);
    }

    /** Whether the value is bytes, at a place that takes them. An empty array may be a list of no files. */
    static boolean standsFor(JsonNode value, SchemaView schema) {
        return schema.isBytes()
                && (value.has("data")
                        || value.has("byteLength")
                        || (value.isArray()
                                && (value.path(0).isNumber() || !schema.items().isDeclared())));
    }

    /** JSON and queries have no other form for bytes. */
    static JsonNode inBase64(String subject, JsonNode value, SchemaView schema) {
        if (!value.isContainer() || !schema.mayHoldBytes()) {
            return value;
        }
        if (standsFor(value, schema)) {
            return Json.string(of(subject, value).base64());
        }
        if (value.isArray()) {
            SchemaView items = schema.items();
            return Json.array()
                    .addAll(value.valueStream()
                            .map(item -> inBase64(subject, item, items))
                            .toList());
        }
        ObjectNode copy = Json.object();
        value.forEachEntry((name, member) -> copy.set(
                name, member.isContainer() ? inBase64(subject + "." + name, member, schema.member(name)) : member));
        return copy;
    }

    String base64() {
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** An image or a sound has the form of MCP's block for it, so that a reply can show it. */
    JsonNode toJson() {
        ObjectNode json = Json.object()
                .put(
                        "type",
                        mediaType.matches("(image|audio)/.*") ? mediaType.substring(0, mediaType.indexOf('/')) : "blob")
                .put("mimeType", mediaType)
                .put("data", base64());
        return filename.isEmpty() ? json : json.put("filename", filename);
    }

    private static byte[] fromArray(String subject, JsonNode numbers) {
        if (!isByteArray(numbers)) {
            throw new IllegalArgumentException(subject + " must be a blob, a Uint8Array or a string");
        }
        byte[] bytes = new byte[numbers.size()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) numbers.path(i).intValue();
        }
        return bytes;
    }

    private static byte[] fromBase64(String subject, String text) {
        try {
            return Base64.getDecoder()
                    .decode(text.replace("\r", "")
                            .replace("\n", "")
                            .replace('-', '+')
                            .replace('_', '/'));
        } catch (IllegalArgumentException _) {
            throw new IllegalArgumentException(subject + ".data must be in base64; give text as a plain string");
        }
    }

    private static boolean isByte(JsonNode value) {
        return value.isInt() && value.intValue() >= 0 && value.intValue() <= 0xff;
    }
}
