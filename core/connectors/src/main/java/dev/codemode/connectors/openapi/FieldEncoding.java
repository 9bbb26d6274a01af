package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What a document's {@code encoding} says about one field of a form or a multipart body.
 *
 * @param style there if it is to be written like a query parameter, which goes before its media types
 * @param headers those of its part whose values the document gives
 * @param isDeclaredAsText whether a string is sent as text, although the field takes files too
 */
record FieldEncoding(
        Optional<Style> style, List<String> mediaTypes, Map<String, String> headers, boolean isDeclaredAsText) {
    static final FieldEncoding NONE = new FieldEncoding(Optional.empty(), List.of(), Map.of(), false);

    static FieldEncoding of(JsonNode encoding, Document document) {
        Map<String, String> headers = new LinkedHashMap<>();
        encoding.path("headers").forEachEntry((name, header) -> {
            JsonNode schema = document.follow(document.follow(header).path("schema"));
            Keywords.constant(schema)
                    .or(() -> schema.optional("default"))
                    .map(Style::textOf)
                    .filter(value ->
                            name.matches("(?i)(?!content-(type|disposition)$)[\\w-]+") && value.matches("[ -~]*"))
                    .ifPresentOrElse(
                            value -> headers.put(name, value),
                            () -> document.warn(
                                    "skipped the header %s of a multipart field: it has no value that can be sent"
                                            .formatted(name)));
        });
        return new FieldEncoding(
                Optional.of(Style.of(encoding, Style.FORM.name()))
                        .filter(_ ->
                                Stream.of("style", "explode", "allowReserved").anyMatch(encoding::has)),
                Stream.of(Json.text(encoding.path("contentType")).split(",", -1))
                        .map(String::strip)
                        .filter(MediaTypes::isValid)
                        .toList(),
                headers,
                false);
    }

    FieldEncoding declaredAsText() {
        return new FieldEncoding(style, mediaTypes, headers, true);
    }

    boolean isJson() {
        return !mediaTypes.isEmpty()
                && MediaTypes.isJson(mediaTypes.getFirst())
                && !MediaTypes.isRange(mediaTypes.getFirst());
    }
}
