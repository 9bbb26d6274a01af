package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * One of the media types in which an operation takes its body.
 *
 * @param shape the {@code type} of its schema, or empty
 */
record BodyFormat(String mediaType, Kind kind, String shape, Map<String, FieldEncoding> encodings) {

    /** In the order in which they are preferred. */
    enum Kind {
        JSON,
        FORM,
        MULTIPART,
        /** Bytes or text, sent as they are. */
        RAW,
        /** A file, sent as text. */
        BASE64;

        static Kind of(String mediaType) {
            if (MediaTypes.isJson(mediaType)) {
                return JSON;
            }
            return MediaTypes.isForm(mediaType) ? FORM : MediaTypes.isMultipart(mediaType) ? MULTIPART : RAW;
        }
    }

    boolean takesBytes() {
        return kind == Kind.RAW || kind == Kind.BASE64;
    }

    boolean fits(JsonNode value) {
        return switch (kind) {
            case JSON -> Keywords.isOf(shape, value);
            case FORM, MULTIPART -> value.isObject();
            case RAW, BASE64 -> value.isString() || Blob.isOne(value) || Blob.isByteArray(value);
        };
    }

    BodyFormat labelled(String otherType) {
        return new BodyFormat(otherType, kind, shape, encodings);
    }

    /** Throws {@link IllegalArgumentException} for a value that has no form in this type. */
    Payload write(JsonNode value, SchemaView schema) {
        return switch (kind) {
            case JSON ->
                text(
                        MediaTypes.isRange(mediaType) ? MediaTypes.JSON : mediaType,
                        Json.write(withBytesInBase64(value, schema)));
            case FORM -> {
                if (!value.isObject() && !value.isString()) {
                    throw new IllegalArgumentException(
                            RequestBody.KEY + " is a form, so it must be an object of its fields");
                }
                yield text(
                        mediaType, value.isString() ? value.stringValue() : new Form(encodings, schema).write(value));
            }
            case MULTIPART -> {
                Multipart multipart = new Multipart(mediaType, encodings, schema);
                yield value.isObject()
                        ? multipart.write(value)
                        : multipart.written(Blob.of(RequestBody.KEY, value).bytes());
            }
            case RAW, BASE64 -> raw(value);
        };
    }

    /** The body as a whole may be bytes only for the sake of another of the operation's media types. */
    private static JsonNode withBytesInBase64(JsonNode value, SchemaView schema) {
        return schema.isBytes() ? value : Blob.inBase64(RequestBody.KEY, value, schema);
    }

    private Payload raw(JsonNode value) {
        Blob blob = Blob.of(RequestBody.KEY, value);
        String type = MediaTypes.forContent(List.of(mediaType), blob.mediaType())
                .orElse(MediaTypes.essence(mediaType).startsWith("text/") ? "text/plain" : MediaTypes.BYTES);
        if (value.isString()) {
            return text(type, value.stringValue());
        }
        return new Payload(type, kind == Kind.BASE64 ? blob.base64().getBytes(UTF_8) : blob.bytes());
    }

    private static Payload text(String type, String text) {
        Charset charset = MediaTypes.charset(type);
        if (!charset.equals(UTF_8)
                && (!charset.canEncode() || !charset.newEncoder().canEncode(text))) {
            throw new IllegalArgumentException(RequestBody.KEY + " has characters that " + charset + " lacks");
        }
        return new Payload(type, text.getBytes(charset));
    }
}
