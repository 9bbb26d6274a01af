package dev.codemode.connectors.http;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** What a server's {@code WWW-Authenticate} asks for. Each part is empty if it says nothing of it. */
public record Challenge(String error, String scope, String resourceMetadata) {
    public static final Challenge NONE = new Challenge("", "", "");

    private static final Pattern PARAMETER = Pattern.compile("(\\w++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^\\s,]*+))");

    static Challenge of(Response response) {
        Map<String, String> parameters = new HashMap<>();
        PARAMETER
                .matcher(response.headers().getOrDefault("www-authenticate", ""))
                .results()
                .forEach(found -> parameters.putIfAbsent(
                        found.group(1).toLowerCase(Locale.ROOT), found.group(found.group(2) == null ? 3 : 2)));
        return new Challenge(
                parameters.getOrDefault("error", ""),
                parameters.getOrDefault("scope", ""),
                parameters.getOrDefault("resource_metadata", ""));
    }

    public boolean asksForMoreScope() {
        return error.equals("insufficient_scope");
    }
}
