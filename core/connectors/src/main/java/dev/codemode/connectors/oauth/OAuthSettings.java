package dev.codemode.connectors.oauth;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Section;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The {@code oauth} part of an entry. A text that is not set is empty.
 *
 * @param clientMetadataUrl a document that describes the client, and whose address is its id
 * @param issuer the authorization server, if it is not to be discovered
 * @param privateKey in PEM, for a client that proves itself with a signed JWT
 * @param tokenUrl where tokens come from, for an authorization server that publishes no metadata
 * @param authorizationUrl where a person logs in to such a server
 * @param resource what tokens are asked for, if not what the server says. An empty text leaves the parameter out
 */
public record OAuthSettings(
        boolean clientCredentials,
        String clientId,
        String clientSecret,
        String privateKey,
        String clientMetadataUrl,
        String clientName,
        String issuer,
        String redirectUrl,
        List<String> scopes,
        String tokenUrl,
        String authorizationUrl,
        Optional<String> resource) {

    /** For an authorization server whose addresses are not configured. */
    public OAuthSettings(
            boolean clientCredentials,
            String clientId,
            String clientSecret,
            String privateKey,
            String clientMetadataUrl,
            String clientName,
            String issuer,
            String redirectUrl,
            List<String> scopes) {
        this(
                clientCredentials,
                clientId,
                clientSecret,
                privateKey,
                clientMetadataUrl,
                clientName,
                issuer,
                redirectUrl,
                scopes,
                "",
                "",
                Optional.empty());
    }

    /** The operator fills in placeholders. */
    public static OAuthSettings read(Section oauth, UnaryOperator<String> expand) {
        Section known = oauth.node().isBoolean() ? oauth.holding(Json.object()) : oauth;
        known.expectKeys(List.of(
                "grant",
                "clientId",
                "clientSecret",
                "privateKey",
                "clientMetadataUrl",
                "clientName",
                "issuer",
                "resource",
                "tokenUrl",
                "authorizationUrl",
                "redirectUrl",
                "redirectUri",
                "callbackPort",
                "scopes",
                "scope"));
        UnaryOperator<String> text = key -> known.get(key).string().map(expand).orElse("");
        String redirect = known.get("callbackPort")
                .integer(1, 65_535)
                .map(port -> "http://localhost:" + port + "/callback")
                .orElse(text.apply(known.get("redirectUri").isPresent() ? "redirectUri" : "redirectUrl"));
        boolean clientCredentials = known.get("grant")
                .oneOf(List.of("authorization_code", "client_credentials"))
                .equals(Optional.of("client_credentials"));
        if (clientCredentials) {
            known.get("clientId").required();
            known.get(known.get("privateKey").isPresent() ? "privateKey" : "clientSecret")
                    .required();
        }
        if (known.get("authorizationUrl").isPresent()) {
            known.get("tokenUrl").required();
        }
        if (known.get("tokenUrl").isPresent() && !clientCredentials) {
            known.get("clientId").required();
        }
        return new OAuthSettings(
                clientCredentials,
                text.apply("clientId"),
                text.apply("clientSecret"),
                text.apply("privateKey"),
                text.apply("clientMetadataUrl"),
                known.get("clientName").string().orElse("codemode"),
                text.apply("issuer"),
                redirect,
                Stream.of("scopes", "scope")
                        .flatMap(key -> known.get(key).strings().stream())
                        .flatMap(Scopes::split)
                        .toList(),
                text.apply("tokenUrl"),
                text.apply("authorizationUrl"),
                readResource(known.get("resource"), expand));
    }

    /** The value of the parameter {@code resource}, given the one that was discovered, which may be empty. */
    Optional<URI> resourceInPlaceOf(String discovered) {
        return Optional.of(resource.orElse(discovered))
                .filter(text -> !text.isEmpty())
                .map(URI::create);
    }

    private static Optional<String> readResource(Section setting, UnaryOperator<String> expand) {
        if (setting.node().isBoolean()) {
            return setting.node().booleanValue() ? Optional.empty() : Optional.of("");
        }
        return setting.string().map(expand).filter(text -> {
            boolean isAddress = text.isEmpty() || isAbsolute(text);
            if (!isAddress) {
                setting.problem("must be false, or an address such as api://ID");
            }
            return isAddress;
        });
    }

    private static boolean isAbsolute(String text) {
        try {
            URI address = new URI(text);
            return address.isAbsolute() && address.getFragment() == null;
        } catch (URISyntaxException _) {
            return false;
        }
    }

    @Override
    public String toString() {
        return "OAuthSettings[" + clientId + "]";
    }
}
