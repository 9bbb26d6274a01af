package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * What a script adds to one request, beyond what the document lists.
 *
 * @param query encoded
 * @param wantsBlob whether even a textual answer is to be given as its bytes
 */
record HttpOptions(Map<String, String> headers, List<Pair> query, boolean wantsBlob) {
    static final String KEY = "_http";

    /** The HTTP client sets these. */
    static final Pattern TRANSPORT_HEADER =
            Pattern.compile("(?i)host|content-length|connection|expect|upgrade|transfer-encoding|te|keep-alive");

    /** With one of these, a read that the policy allows could be made into any other call. */
    private static final Pattern OVERRIDE = Pattern.compile(
            "(?i)[$_]?(x[-_])?(http[-_]?)?method[-_]?override|x[-_]http[-_]method|[_.]method|x[-_](original|rewrite)[-_]ur[il]");

    static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");

    /** Throws {@link IllegalArgumentException} for what a script may not set in this way. */
    static HttpOptions of(JsonNode arguments, List<Parameter> parameters, Presets presets) {
        JsonNode options = arguments.path(KEY);
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        options.path("headers").forEachEntry((name, value) -> {
            if (!HEADER_NAME.matcher(name).matches()
                    || TRANSPORT_HEADER.matcher(name).matches()) {
                throw new IllegalArgumentException("a script cannot set the header " + Json.quote(name));
            }
            requireFree(Place.HEADER, name, parameters, presets);
            headers.put(name, Style.textOf(value));
        });
        for (String cookie : headers.getOrDefault("Cookie", "").split(";", -1)) {
            if (!cookie.isBlank()) {
                requireFree(Place.COOKIE, cookie.split("=", 2)[0].strip(), parameters, presets);
            }
        }
        List<Pair> query = options.path("query")
                .propertyStream()
                .filter(parameter -> !parameter.getValue().isNull())
                .flatMap(parameter -> (parameter.getValue().isObject() ? Style.DEEP_OBJECT : Style.FORM)
                        .encodedPairs(parameter.getKey(), parameter.getValue()).stream())
                .toList();
        query.forEach(pair -> requireFree(Place.QUERY, Pair.decode(pair.name()), parameters, presets));
        return new HttpOptions(headers, query, Json.isTrue(options.path("blob")));
    }

    /** A listed parameter is set only by its argument, since that is where the policy looks for it. */
    private static void requireFree(Place place, String name, List<Parameter> parameters, Presets presets) {
        presets.requireUnset(place, name);
        if (OVERRIDE.matcher(name).matches()) {
            throw new IllegalArgumentException(name + " would make this another operation, so a script cannot set it");
        }
        for (Parameter parameter : parameters) {
            if (parameter.isAt(place, name)) {
                throw new IllegalArgumentException(
                        "give %s as the argument %s, and not in %s".formatted(name, parameter.key(), KEY));
            }
        }
    }
}
