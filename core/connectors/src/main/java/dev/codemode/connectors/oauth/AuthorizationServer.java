package dev.codemode.connectors.oauth;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.oauth.internal.DeclaredFlow;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The authorization server of a resource, as discovery finds it (RFC 9728 and RFC 8414), or as it is declared.
 *
 * @param resource what tokens are to be bound to. It is empty for a declared server, which may refuse that parameter
 */
record AuthorizationServer(String issuer, JsonNode metadata, String resource, List<String> resourceScopes) {
    /** For a server that does not say how it takes a client's secret. */
    static final String EITHER_SECRET_METHOD = "either";

    /** No standard metadata has this, but an OpenAPI document may. */
    static final String REFRESH_ENDPOINT = "refresh_endpoint";

    private static final Bounds DOCUMENTS = new Bounds(Duration.ofSeconds(15), Duration.ZERO, Duration.ZERO, 1_000_000);

    static AuthorizationServer discover(URI server, OAuthSettings settings, Challenge challenge)
            throws InterruptedException {
        Optional<JsonNode> described = firstFound(
                Stream.concat(
                        Urls.parse(challenge.resourceMetadata()).stream(),
                        Stream.of(
                                wellKnown(server, "oauth-protected-resource"),
                                URI.create(Urls.origin(server) + "/.well-known/oauth-protected-resource"))),
                "authorization_servers");
        JsonNode about = described.orElse(MissingNode.getInstance());
        String resource = about.path("resource").stringValueOpt().orElse(Urls.shown(server));
        requireCovers(resource, server);
        String issuer = settings.issuer().isEmpty()
                ? about.at("/authorization_servers/0").stringValueOpt().orElse(Urls.origin(server))
                : settings.issuer();
        boolean guessed = described.isEmpty() && settings.issuer().isEmpty();
        JsonNode metadata = metadataOf(issuer)
                .or(() -> guessed ? Optional.of(usualEndpoints(issuer)) : Optional.empty())
                .orElseThrow(() -> failure("the authorization server " + issuer + " publishes no metadata"));
        String claimed = Json.text(metadata.path("issuer"));
        if (!guessed && !withoutSlash(claimed).equals(withoutSlash(issuer))) {
            throw failure("the metadata of %s is that of another issuer, %s".formatted(issuer, claimed));
        }
        return new AuthorizationServer(
                claimed,
                metadata,
                resource,
                about.path("scopes_supported").valueStream().map(Json::text).toList());
    }

    /** A server that has no metadata goes by the address of its tokens. */
    static AuthorizationServer of(DeclaredFlow flow) throws InterruptedException {
        if (!flow.metadataUrl().isEmpty()) {
            URI place = secure(flow.metadataUrl());
            JsonNode metadata = firstFound(Stream.of(place), "token_endpoint")
                    .orElseThrow(() -> failure(Urls.shown(place) + " has no metadata of an authorization server"));
            return new AuthorizationServer(Json.text(metadata.path("issuer")), metadata, "", flow.scopes());
        }
        ObjectNode metadata = Json.object()
                .put("token_endpoint", flow.tokenUrl())
                .put("authorization_endpoint", flow.authorizationUrl())
                .put(REFRESH_ENDPOINT, flow.refreshUrl())
                .removeIf(address -> Json.text(address).isEmpty());
        return new AuthorizationServer(Urls.shown(secure(flow.tokenUrl())), metadata, "", flow.scopes());
    }

    boolean isDeclared() {
        return resource.isEmpty();
    }

    /** Without metadata its name is not known, but only where it is. */
    boolean isNamed(String claimed) {
        if (!isDeclared() || metadata.has("issuer")) {
            return claimed.equals(issuer);
        }
        return Urls.parse(claimed).stream()
                .anyMatch(named -> Stream.of("authorization_endpoint", "token_endpoint")
                        .anyMatch(key -> Urls.origin(endpoint(key)).equals(Urls.origin(named))));
    }

    private static Optional<JsonNode> metadataOf(String issuer) throws InterruptedException {
        URI url = secure(issuer);
        return firstFound(
                Stream.of(
                        wellKnown(url, "oauth-authorization-server"),
                        wellKnown(url, "openid-configuration"),
                        URI.create(withoutSlash(Urls.shown(url)) + "/.well-known/openid-configuration")),
                "token_endpoint");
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

    /** Else a server could have a token issued that is good for another. */
    private static void requireCovers(String resource, URI server) {
        boolean covers = Urls.parse(resource)
                .filter(url -> (Urls.shown(server) + "/").startsWith(withoutSlash(Urls.shown(url)) + "/"))
                .isPresent();
        if (!covers) {
            throw failure("%s asks for a token for another resource, %s".formatted(Urls.shown(server), resource));
        }
    }

    /** Where a server of 2025-03-26 has them, if it publishes nothing. */
    private static JsonNode usualEndpoints(String origin) {
        return Json.object()
                .put("issuer", origin)
                .put("authorization_endpoint", origin + "/authorize")
                .put("token_endpoint", origin + "/token")
                .put("registration_endpoint", origin + "/register");
    }

    private static Optional<JsonNode> firstFound(Stream<URI> places, String requiredKey) throws InterruptedException {
        for (URI place : places.distinct().toList()) {
            JsonNode document = DOCUMENTS.forSetup().call(() -> {
                try (Response response =
                        new Endpoint(place, Map.of()).send(Request.get(place, Map.of("Accept", "application/json")))) {
                    return response.isSuccess()
                            ? Json.parseOrString(response.text(DOCUMENTS))
                            : MissingNode.getInstance();
                }
            });
            if (document.has(requiredKey)) {
                return Optional.of(document);
            }
        }
        return Optional.empty();
    }

    private static URI wellKnown(URI url, String name) {
        return URI.create(Urls.origin(url) + "/.well-known/" + name + withoutSlash(url.getRawPath()));
    }

    private static URI secure(String address) {
        return Urls.parse(address)
                .filter(url -> Urls.isSecure(url) || Urls.isLoopback(url.getHost()))
                .orElseThrow(() -> failure("an authorization server must use https, and " + address + " does not"));
    }

    private static String withoutSlash(String text) {
        return text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
    }
}
