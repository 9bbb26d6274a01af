package dev.codemode.connectors.openapi.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;

/** A name and a value in a query, a cookie or a form. */
public record Pair(String name, String value) {

    /** Decodes {@code name=value}. */
    public static Pair parse(String encoded) {
        String[] halves = encoded.split("=", 2);
        return new Pair(decode(halves[0]), halves.length == 1 ? "" : decode(halves[1]));
    }

    /** A text that is not properly encoded was meant as it is. */
    public static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException _) {
            return text;
        }
    }

    @Override
    public String toString() {
        return name + "=" + value;
    }
}
