package dev.codemode.connectors.oauth;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * The authorization server of a resource, as {@link Discovery} finds it, or as it is declared.
 *
 * @param resource what tokens are to be bound to. It is empty for a declared server, which may refuse that parameter
 */
record AuthorizationServer(String issuer, JsonNode metadata, String resource, List<String> resourceScopes) {
    /** For a server that does not say how it takes a client's secret. */
    static final String EITHER_SECRET_METHOD = "either";

    /** No standard metadata has this, but an OpenAPI document may. */
    static final String REFRESH_ENDPOINT = "refresh_endpoint";

    boolean isDeclared() {
        return resource.isEmpty();
    }

    /** Without metadata its name is not known, but only where it is. */
    boolean isNamed(String claimed) {
        if (!isDeclared() || metadata.has("issuer")) {
            // Entra names itself with a placeholder where it serves many tenants.
            return claimed.matches(Pattern.quote(issuer).replace("{tenantid}", "\\E[^/]+\\Q"));
        }
        return Urls.parse(claimed).stream()
                .anyMatch(named -> Stream.of("authorization_endpoint", "token_endpoint")
                        .anyMatch(key -> Urls.origin(endpoint(key)).equals(Urls.origin(named))));
    }

    URI endpoint(String key) {
        if (!metadata.path(key).isString()) {
            throw failure("the authorization server %s has no %s".formatted(issuer, key));
        }
        return secure(metadata.path(key).stringValue());
    }

    boolean supports(String list, String value) {
        return metadata.path(list).valueStream().map(Json::text).anyMatch(value::equals);
    }

    /** How a client with a secret proves itself. With no word on it, the standard says Basic. */
    String secretMethod() {
        String list = "token_endpoint_auth_methods_supported";
        if (isDeclared() && !metadata.has(list)) {
            return EITHER_SECRET_METHOD;
        }
        return supports(list, "client_secret_post") && !supports(list, "client_secret_basic")
                ? "client_secret_post"
                : "client_secret_basic";
    }

    static SourceException failure(String why) {
        return new SourceException(SourceException.Kind.UNAVAILABLE, why);
    }

    static URI secure(String address) {
        return Urls.parse(address)
                .filter(url -> Urls.isSecure(url) || Urls.isLoopback(Urls.host(url)))
                .orElseThrow(() -> failure("an authorization server must use https, and " + address + " does not"));
    }
}
