package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Writes a multipart body. */
record Multipart(String mediaType, Map<String, FieldEncoding> encodings, SchemaView schema) {
    private static final Pattern DELIMITER = Pattern.compile("(?m)^--([\\w'()+,./:=? -]+)$");

    /** Servers know a file by its having a file name, so the content of any other part has none. */
    private record Part(String name, Blob content, Map<String, String> headers) {}

    /** Whether any field is given as bytes. */
    static boolean hasFiles(JsonNode fields, SchemaView schema) {
        return fields.propertyStream().anyMatch(field -> {
            SchemaView own = schema.member(field.getKey());
            return isBytes(field.getValue(), own)
                    || (field.getValue().isArray() && isBytes(field.getValue().path(0), own.items()));
        });
    }

    Payload write(JsonNode fields) {
        String boundary = UUID.randomUUID().toString();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        fields.propertyStream()
                .flatMap(field -> parts(field.getKey(), field.getValue(), schema.member(field.getKey())))
                .forEach(part -> {
                    body.writeBytes(("--" + boundary + "\r\n" + heading(part) + "\r\n").getBytes(UTF_8));
                    body.writeBytes(part.content().bytes());
                    body.writeBytes("\r\n".getBytes(UTF_8));
                });
        body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return new Payload(contentType(boundary), body.toByteArray());
    }

    /** For parts that a script has written itself, whose first delimiter gives the boundary. */
    Payload written(byte[] parts) {
        Matcher delimiter = DELIMITER.matcher(new String(parts, ISO_8859_1));
        if (!delimiter.find()) {
            throw new IllegalArgumentException(
                    RequestBody.KEY
                            + " is multipart, so it must be an object of its fields, or each part must follow a line like --boundary");
        }
        return new Payload(contentType(delimiter.group(1).stripTrailing()), parts);
    }

    private Stream<Part> parts(String name, JsonNode value, SchemaView field) {
        FieldEncoding encoding = encodings.getOrDefault(name, FieldEncoding.NONE);
        String subject = RequestBody.KEY + "." + name;
        if (isBytes(value, field)
                || (value.isString()
                        && !encoding.isDeclaredAsText()
                        && (field.isBytes() || field.keyword("contentMediaType").isPresent()))) {
            Blob file = Blob.of(subject, value);
            List<String> declared = encoding.mediaTypes().isEmpty()
                    ? field.keyword("contentMediaType").map(Json::text).filter(MediaTypes::isValid).stream()
                            .toList()
                    : encoding.mediaTypes();
            String type = MediaTypes.forContent(declared, file.mediaType()).orElse(MediaTypes.BYTES);
            return Stream.of(new Part(
                    name,
                    new Blob(file.bytes(), type, file.filename().isEmpty() ? name : file.filename()),
                    encoding.headers()));
        }
        if (value.isNull()) {
            return Stream.empty();
        }
        // A style means nothing for files, and documents give "form" to objects that their servers take as JSON.
        Optional<Style> style = encoding.style()
                .filter(own -> !own.equals(Style.FORM) && !field.items().isBytes() && !encoding.isJson());
        if (style.isPresent()) {
            return style.get().plainPairs(name, Blob.inBase64(subject, value, field)).stream()
                    .map(pair -> text(pair.name(), pair.value(), "", encoding));
        }
        if (value.isArray()) {
            return value.valueStream().flatMap(element -> parts(name, element, field.items()));
        }
        String type = MediaTypes.forContent(encoding.mediaTypes(), "").orElse(value.isObject() ? MediaTypes.JSON : "");
        String text = Style.textOf(Blob.inBase64(subject, value, field));
        boolean needsQuotes = value.isString() && encoding.isJson() && !Json.isContainer(text);
        return Stream.of(text(name, needsQuotes ? Json.write(value) : text, type, encoding));
    }

    /** From 3.1 on, a field that has no type is a file. */
    private static boolean isBytes(JsonNode value, SchemaView field) {
        boolean hasNoType = Stream.of("type", "properties", "items")
                .allMatch(key -> field.keyword(key).isEmpty());
        return Blob.standsFor(value, field)
                || (hasNoType
                        && (Blob.isOne(value) || (field.isDeclared() && !value.isEmpty() && Blob.isByteArray(value))));
    }

    private static Part text(String name, String text, String type, FieldEncoding encoding) {
        return new Part(name, new Blob(text.getBytes(UTF_8), type, ""), encoding.headers());
    }

    private static String heading(Part part) {
        StringBuilder heading = new StringBuilder("Content-Disposition: form-data; name=").append(quoted(part.name()));
        if (!part.content().filename().isEmpty()) {
            heading.append("; filename=").append(quoted(part.content().filename()));
        }
        if (!part.content().mediaType().isEmpty()) {
            heading.append("\r\nContent-Type: ").append(part.content().mediaType());
        }
        part.headers()
                .forEach((name, value) ->
                        heading.append("\r\n").append(name).append(": ").append(value));
        return heading.append("\r\n").toString();
    }

    /** As browsers do it, and a backslash too, which some servers take to escape the closing quote. */
    private static String quoted(String name) {
        return "\""
                + name.replace("\"", "%22")
                        .replace("\\", "%5C")
                        .replace("\r", "%0D")
                        .replace("\n", "%0A") + "\"";
    }

    private String contentType(String boundary) {
        return mediaType.replace("multipart/*", MediaTypes.MULTIPART).replaceFirst("(?i)\\s*;\\s*boundary=[^;]*", "")
                + "; boundary=" + (boundary.matches("[\\w.-]+") ? boundary : "\"" + boundary + "\"");
    }
}
