package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.net.URLEncoder;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Writes an {@code application/x-www-form-urlencoded} body. */
record Form(Map<String, FieldEncoding> encodings, SchemaView schema) {

    String write(JsonNode fields) {
        return fields.propertyStream()
                .filter(field -> !field.getValue().isNull())
                .flatMap(field -> pairs(field.getKey(), field.getValue()))
                .map(Pair::toString)
                .collect(joining("&"));
    }

    private Stream<Pair> pairs(String name, JsonNode value) {
        SchemaView field = schema.member(name);
        String subject = RequestBody.KEY + "." + name;
        if (Blob.standsFor(value, field)) {
            String bytes = new String(Blob.of(subject, value).bytes(), ISO_8859_1);
            return Stream.of(new Pair(Urls.encode(name), URLEncoder.encode(bytes, ISO_8859_1)));
        }
        FieldEncoding encoding = encodings.getOrDefault(name, FieldEncoding.NONE);
        return encoding
                .style()
                .orElseGet(() -> encoding.isJson() ? Style.JSON : usualStyle(value, field))
                .encodedPairs(name, Blob.inBase64(subject, value, field))
                .stream();
    }

    /** The specification has an object sent as JSON. Of a field that is not described, it says nothing. */
    private static Style usualStyle(JsonNode value, SchemaView field) {
        if (!field.isDeclared() && (value.isObject() || value.valueStream().anyMatch(JsonNode::isContainer))) {
            return Style.DEEP_OBJECT;
        }
        return value.isObject() ? Style.JSON : Style.FORM;
    }
}
