package dev.codemode.connectors.openapi;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Urls;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * One of an operation's parameters, and how its value is written.
 *
 * @param key its name among the tool's arguments, which differs from its own only if another has that
 * @param style {@code json} for one that the document gives a media type instead of a style
 */
record Parameter(String key, String name, String place, String style, boolean explode) {

    static Parameter of(String key, JsonNode definition) {
        String place = Json.text(definition.path("in"));
        String usual = place.equals("query") || place.equals("cookie") ? "form" : "simple";
        String style =
                definition.has("content") ? "json" : definition.path("style").asString(usual);
        return new Parameter(
                key,
                Json.text(definition.path("name")),
                place,
                style,
                definition.path("explode").asBoolean(style.equals("form")));
    }

    /** For a field of a form. */
    static Parameter field(String name, JsonNode value) {
        return new Parameter(name, name, "query", value.isObject() ? "deepObject" : "form", true);
    }

    /** As it stands in a path. */
    String segment(JsonNode value) {
        String own = Urls.encode(name);
        return switch (style) {
            case "label" -> "." + joined(value, explode ? "." : ",", Urls::encode);
            case "matrix" ->
                explode ? ";" + String.join(";", pairs(value)) : ";" + own + "=" + joined(value, ",", Urls::encode);
            default -> joined(value, ",", Urls::encode);
        };
    }

    /** As {@code name=value} pairs, for a query, a cookie or a form. */
    List<String> pairs(JsonNode value) {
        String own = Urls.encode(name);
        if (style.equals("deepObject")) {
            return deepPairs(own, value).toList();
        }
        if (explode && value.isContainer() && !style.equals("json")) {
            return value.isArray()
                    ? value.valueStream()
                            .map(element -> own + "=" + Urls.encode(textOf(element)))
                            .toList()
                    : value.propertyStream()
                            .map(member -> Urls.encode(member.getKey()) + "=" + Urls.encode(textOf(member.getValue())))
                            .toList();
        }
        String separator = style.equals("spaceDelimited") ? "%20" : style.equals("pipeDelimited") ? "%7C" : ",";
        return List.of(own + "=" + joined(value, separator, Urls::encode));
    }

    /** Throws {@link IllegalArgumentException} for what a header cannot carry. */
    String header(JsonNode value) {
        String text = joined(value, ",", UnaryOperator.identity());
        if (!text.chars().allMatch(unit -> unit >= ' ' && unit <= '~')) {
            throw new IllegalArgumentException(
                    key + " is sent as a header, and so must be printable ASCII on one line");
        }
        return text;
    }

    static String textOf(JsonNode value) {
        return value.isString() ? value.stringValue() : Json.write(value);
    }

    private String joined(JsonNode value, String separator, UnaryOperator<String> encode) {
        if (style.equals("json") || !value.isContainer()) {
            return encode.apply(style.equals("json") ? Json.write(value) : textOf(value));
        }
        Stream<String> parts = value.isArray()
                ? value.valueStream().map(element -> encode.apply(textOf(element)))
                : value.propertyStream()
                        .map(member -> encode.apply(member.getKey())
                                + (explode ? "=" : separator)
                                + encode.apply(textOf(member.getValue())));
        return parts.collect(joining(separator));
    }

    private static Stream<String> deepPairs(String prefix, JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .flatMap(member ->
                            deepPairs(prefix + "%5B" + Urls.encode(member.getKey()) + "%5D", member.getValue()));
        }
        return value.isArray()
                ? IntStream.range(0, value.size())
                        .boxed()
                        .flatMap(index -> deepPairs(prefix + "%5B" + index + "%5D", value.path(index)))
                : Stream.of(prefix + "=" + Urls.encode(textOf(value)));
    }
}
