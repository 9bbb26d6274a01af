package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Turns strings, numbers and booleans into text and back. */
final class Scalars {
    /** As a script would print it, so that {@code 007} and {@code 1.50} stay text. */
    private static final Pattern NUMBER = Pattern.compile("0|-?(0(?=\\.)|[1-9]\\d{0,14})(\\.\\d{0,9}[1-9])?");

    private Scalars() {}

    static String text(JsonNode value) {
        return value.isString() ? value.stringValue() : Json.write(value);
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** The text as a value of the same type as the model, if it can be one. */
    static Optional<JsonNode> like(JsonNode model, String text) {
        if (model.isString()) {
            return Optional.of(Json.string(text));
        }
        boolean fits = model.isNumber() ? isNumber(text) : model.isBoolean() && text.matches("true|false");
        return fits ? Optional.of(Json.parse(text)) : Optional.empty();
    }

    /** The scalars in a value, at any depth. */
    static Stream<JsonNode> in(JsonNode value) {
        return value.isContainer() ? value.valueStream().flatMap(Scalars::in) : Stream.of(value);
    }
}
