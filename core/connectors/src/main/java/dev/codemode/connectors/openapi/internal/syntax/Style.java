package dev.codemode.connectors.openapi.internal.syntax;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Urls;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * How a parameter or a form's field is written as text.
 *
 * @param name as the specification has it, or {@code json} or {@code text} for one that has a media type instead
 * @param allowsReserved whether characters such as the slash stay as they are
 */
public record Style(String name, boolean explode, boolean allowsReserved) {
    public static final Style JSON = new Style("json", false, false);
    public static final Style TEXT = new Style("text", false, false);
    public static final Style FORM = new Style("form", true, false);
    public static final Style DEEP_OBJECT = new Style("deepObject", true, false);

    private static final Map<String, String> SEPARATORS =
            Map.of("spaceDelimited", " ", "pipeDelimited", "|", "tabDelimited", "\t");

    /** Of the reserved characters, those that cannot end a value or change it. */
    private static final Pattern NOT_KEPT = Pattern.compile("[^\\w.~:/@!$'()*,;=%-]+|%(?!\\p{XDigit}{2})");

    private static final int MAX_PLAIN_SCALE = 100;

    public static Style of(JsonNode definition, String usual) {
        String name = definition.path("style").asString(usual);
        return new Style(
                name,
                definition.path("explode").asBoolean(name.equals("form")),
                Json.isTrue(definition.path("allowReserved"))
                        || Json.isTrue(definition.path("x-ms-skip-url-encoding")));
    }

    public static String textOf(JsonNode value) {
        if (value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < MAX_PLAIN_SCALE) {
            return value.decimalValue().toPlainString();
        }
        return value.isString() ? value.stringValue() : value.isNull() ? "" : Json.write(value);
    }

    private static String encodeAllButReserved(String text) {
        return NOT_KEPT.matcher(text).replaceAll(found -> Matcher.quoteReplacement(Urls.encode(found.group())));
    }

    public Style withReserved() {
        return new Style(name, explode, true);
    }

    public String separator() {
        return SEPARATORS.getOrDefault(name, ",");
    }

    /** As it stands in a path. */
    public String segment(String parameter, JsonNode value) {
        return switch (name) {
            case "label" -> "." + joined(value, explode ? "." : ",", this::encode);
            case "matrix" ->
                encodedPairs(parameter, value).stream()
                        .map(pair -> ";" + (pair.value().isEmpty() ? pair.name() : pair.toString()))
                        .collect(joining());
            default -> joined(value, separator(this::encode), this::encode);
        };
    }

    public String header(JsonNode value) {
        return joined(value, separator(), UnaryOperator.identity());
    }

    /** For a query, a cookie or a form. */
    public List<Pair> encodedPairs(String parameter, JsonNode value) {
        return pairs(parameter, value, Urls::encode, this::encode);
    }

    /** For the parts of a multipart body. */
    public List<Pair> plainPairs(String parameter, JsonNode value) {
        return pairs(parameter, value, UnaryOperator.identity(), UnaryOperator.identity());
    }

    private List<Pair> pairs(
            String parameter, JsonNode value, UnaryOperator<String> names, UnaryOperator<String> values) {
        Stream<Pair> plain;
        if (name.equals(DEEP_OBJECT.name)) {
            plain = deepPairs(parameter, value);
        } else if (explode && value.isArray()) {
            plain = value.valueStream().map(element -> new Pair(parameter, textOf(element)));
        } else if (explode && value.isObject()) {
            plain = value.propertyStream().map(member -> new Pair(member.getKey(), textOf(member.getValue())));
        } else {
            return List.of(new Pair(names.apply(parameter), joined(value, separator(values), values)));
        }
        return plain.map(pair -> new Pair(names.apply(pair.name()), values.apply(pair.value())))
                .toList();
    }

    /** A comma stays bare, which tells it from one within a value. */
    private String separator(UnaryOperator<String> encode) {
        return separator().equals(",") ? "," : encode.apply(separator());
    }

    private String encode(String text) {
        return allowsReserved ? encodeAllButReserved(text) : Urls.encode(text);
    }

    private String joined(JsonNode value, String separator, UnaryOperator<String> encode) {
        if (equals(JSON) || equals(TEXT) || !value.isContainer()) {
            return encode.apply(equals(JSON) ? Json.write(value) : textOf(value));
        }
        Stream<String> parts = value.isArray()
                ? value.valueStream().map(element -> encode.apply(textOf(element)))
                : value.propertyStream()
                        .map(member -> encode.apply(member.getKey())
                                + (explode ? "=" : separator)
                                + encode.apply(textOf(member.getValue())));
        return parts.collect(joining(separator));
    }

    private static Stream<Pair> deepPairs(String prefix, JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .flatMap(member -> deepPairs(prefix + "[" + member.getKey() + "]", member.getValue()));
        }
        return value.isArray()
                ? IntStream.range(0, value.size())
                        .boxed()
                        .flatMap(index -> deepPairs(prefix + "[" + index + "]", value.path(index)))
                : Stream.of(new Pair(prefix, textOf(value)));
    }
}
