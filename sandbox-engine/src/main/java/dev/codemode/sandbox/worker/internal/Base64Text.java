package dev.codemode.sandbox.worker.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;

/** The work of {@code btoa} and {@code atob}. Both give false for a text that they cannot take. */
public final class Base64Text {
    private static final String WHITESPACE = "\t\n\f\r ";

    private Base64Text() {}

    public static Object encode(String latin1) {
        byte[] bytes = latin1.getBytes(ISO_8859_1);
        return new String(bytes, ISO_8859_1).equals(latin1)
                ? Base64.getEncoder().encodeToString(bytes)
                : false;
    }

    public static Object decode(String base64) {
        String digits = base64;
        for (int i = 0; i < WHITESPACE.length(); i++) {
            digits = digits.replace(WHITESPACE.substring(i, i + 1), "");
        }
        try {
            return new String(Base64.getDecoder().decode(digits), ISO_8859_1);
        } catch (IllegalArgumentException _) {
            return false;
        }
    }
}
