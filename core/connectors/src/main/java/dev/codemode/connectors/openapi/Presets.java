package dev.codemode.connectors.openapi;

import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of a request that the configuration sets. A script is not asked for them, and cannot set them. */
final class Presets {
    private final Set<String> always = new HashSet<>();
    private final Set<String> byCredentials;
    private final List<String> query;

    Presets(OpenApi api, ApiAccess access, List<SecurityScheme> configured) {
        List<String> inBase = api.baseUrl().map(URI::getRawQuery).stream()
                .flatMap(text -> Stream.of(text.split("&", -1)))
                .toList();
        query = Stream.concat(api.query().entrySet().stream().map(Presets::pair), inBase.stream())
                .toList();
        query.forEach(pair -> always.add(Place.QUERY.identify(Pair.parse(pair).name())));
        api.headerNames().forEach(name -> always.add(Place.HEADER.identify(name)));
        Stream.of(access.cookies().split(";", -1))
                .forEach(cookie -> always.add(Place.COOKIE.identify(cookie.split("=", 2)[0].strip())));
        access.account().ifPresent(_ -> always.add(Place.HEADER.identify(SecurityScheme.AUTHORIZATION)));
        byCredentials = configured.stream()
                .flatMap(scheme -> scheme.place() == Place.COOKIE
                        ? Stream.of(scheme.place().identify(scheme.field()), Place.HEADER.identify("Cookie"))
                        : Stream.of(scheme.place().identify(scheme.field())))
                .collect(Collectors.toSet());
    }

    /** Whether any request has it. */
    boolean has(Place place, String name) {
        return isInEveryRequest(place, name) || byCredentials.contains(place.identify(name));
    }

    boolean isInEveryRequest(Place place, String name) {
        return always.contains(place.identify(name));
    }

    /** Throws {@link IllegalArgumentException} if a script may not set it. */
    void requireUnset(Place place, String name) {
        if (has(place, name)) {
            throw new IllegalArgumentException("the configuration sets %s in the %s, so a script cannot"
                    .formatted(name, place == Place.QUERY ? place : place + "s"));
        }
    }

    /** The encoded pairs that every query has. */
    List<String> query() {
        return query;
    }

    private static String pair(Map.Entry<String, String> parameter) {
        return Urls.encode(parameter.getKey()) + "=" + Urls.encode(parameter.getValue());
    }
}
