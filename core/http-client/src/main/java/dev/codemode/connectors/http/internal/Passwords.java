package dev.codemode.connectors.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;

/** HTTP's basic authentication, of a {@code user:password}. A text without a colon is a user who has no password. */
public final class Passwords {
    private Passwords() {}

    /** The value of an {@code Authorization} header. */
    public static String basic(String userAndPassword) {
        return "Basic " + encode(userAndPassword);
    }

    public static String encode(String userAndPassword) {
        String pair = userAndPassword.contains(":") ? userAndPassword : userAndPassword + ":";
        return Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }
}
