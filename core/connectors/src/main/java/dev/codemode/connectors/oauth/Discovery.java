package dev.codemode.connectors.oauth;

import static dev.codemode.connectors.oauth.AuthorizationServer.failure;
import static dev.codemode.connectors.oauth.AuthorizationServer.secure;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.oauth.internal.DeclaredFlow;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds a resource's authorization server, by the metadata of both (RFC 9728 and RFC 8414). */
record Discovery(OAuthSettings settings, Network network) {
    private static final Bounds DOCUMENTS = new Bounds(Duration.ofSeconds(15), Duration.ZERO, Duration.ZERO, 1_000_000);

    AuthorizationServer serverOf(URI server, Challenge challenge) throws InterruptedException {
        Optional<JsonNode> described = firstFound(
                Stream.concat(
                        Urls.parse(challenge.resourceMetadata()).stream(),
                        Stream.of(
                                wellKnown(server, "oauth-protected-resource"),
                                URI.create(Urls.origin(server) + "/.well-known/oauth-protected-resource"))),
                "authorization_servers");
        JsonNode about = described.orElse(MissingNode.getInstance());
        String resource = about.path("resource")
                .stringValueOpt()
                .filter(named -> !named.isEmpty())
                .orElse(Urls.shown(server));
        if (settings.resource().isEmpty()) {
            requireCovers(resource, server);
        }
        String advertised =
                about.at("/authorization_servers/0").stringValueOpt().orElse(Urls.origin(server));
        JsonNode metadata;
        if (!settings.issuer().isEmpty()) {
            metadata = ofConfiguredIssuer(advertised);
        } else if (described.isPresent()) {
            metadata = ofAdvertisedIssuer(advertised);
        } else {
            metadata = metadataOf(advertised).orElseGet(() -> usualEndpoints(advertised));
        }
        return new AuthorizationServer(
                Json.text(metadata.path("issuer")),
                metadata,
                resource,
                about.path("scopes_supported").valueStream().map(Json::text).toList());
    }

    /** A server that has no metadata goes by the address of its tokens. */
    AuthorizationServer serverOf(DeclaredFlow flow) throws InterruptedException {
        if (!flow.metadataUrl().isEmpty()) {
            URI place = secure(flow.metadataUrl());
            JsonNode metadata = firstFound(Stream.of(place), "token_endpoint")
                    .orElseThrow(() -> failure(Urls.shown(place) + " has no metadata of an authorization server"));
            return new AuthorizationServer(Json.text(metadata.path("issuer")), metadata, "", flow.scopes());
        }
        ObjectNode metadata = Json.object()
                .put("token_endpoint", flow.tokenUrl())
                .put("authorization_endpoint", flow.authorizationUrl())
                .put(AuthorizationServer.REFRESH_ENDPOINT, flow.refreshUrl())
                .removeIf(address -> Json.text(address).isEmpty());
        return new AuthorizationServer(Urls.shown(secure(flow.tokenUrl())), metadata, "", flow.scopes());
    }

    /** Else a resource could send the person to one server, and their code to another that claims its name. */
    private JsonNode ofAdvertisedIssuer(String issuer) throws InterruptedException {
        JsonNode metadata = metadataOf(issuer).orElseThrow(() -> noMetadata(issuer));
        if (!isOf(issuer, metadata)) {
            throw failure(
                    "the metadata of %s is that of another issuer, %s. If you trust that server, set oauth.issuer to %1$s"
                            .formatted(issuer, Json.text(metadata.path("issuer"))));
        }
        return metadata;
    }

    /**
     * The user vouches for what is at the configured address, whatever that calls itself. A name that leads nowhere is
     * looked for where the resource says, but only on its own host.
     */
    private JsonNode ofConfiguredIssuer(String advertised) throws InterruptedException {
        String issuer = settings.issuer();
        Optional<JsonNode> own = issuer.contains("{") ? Optional.empty() : metadataOf(issuer);
        if (own.isPresent()) {
            return own.get();
        }
        boolean isOnItsHost = Urls.parse(advertised)
                .filter(url -> (issuer + "/").startsWith(Urls.origin(url) + "/"))
                .isPresent();
        return (isOnItsHost ? metadataOf(advertised) : Optional.<JsonNode>empty())
                .filter(metadata -> isOf(issuer, metadata))
                .orElseThrow(() -> noMetadata(issuer));
    }

    private Optional<JsonNode> metadataOf(String issuer) throws InterruptedException {
        URI url = secure(issuer);
        return firstFound(
                Stream.of(
                        wellKnown(url, "oauth-authorization-server"),
                        wellKnown(url, "openid-configuration"),
                        URI.create(withoutSlash(Urls.shown(url)) + "/.well-known/openid-configuration")),
                "token_endpoint");
    }

    private Optional<JsonNode> firstFound(Stream<URI> places, String requiredKey) throws InterruptedException {
        for (URI place : places.distinct().toList()) {
            JsonNode document = DOCUMENTS.forSetup().call(() -> {
                try (Response response = new Endpoint(place, Map.of())
                        .over(network)
                        .send(Request.get(place, Map.of("Accept", "application/json")))) {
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

    /** Else a server could have a token issued that is good for another. */
    private static void requireCovers(String resource, URI server) {
        boolean covers = Urls.parse(resource)
                .filter(url -> (Urls.shown(server) + "/").startsWith(withoutSlash(Urls.shown(url)) + "/"))
                .isPresent();
        if (!covers) {
            throw failure("%s asks for a token for another resource, %s. If that is right, set oauth.resource to it"
                    .formatted(Urls.shown(server), resource));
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

    private static boolean isOf(String issuer, JsonNode metadata) {
        return withoutSlash(Json.text(metadata.path("issuer"))).equals(withoutSlash(issuer));
    }

    private static SourceException noMetadata(String issuer) {
        return failure("the authorization server " + issuer + " publishes no metadata");
    }

    private static URI wellKnown(URI url, String name) {
        return URI.create(Urls.origin(url) + "/.well-known/" + name + withoutSlash(url.getRawPath()));
    }

    private static String withoutSlash(String text) {
        return text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
    }
}
