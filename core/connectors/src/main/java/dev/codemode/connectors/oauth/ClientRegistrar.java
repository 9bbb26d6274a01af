package dev.codemode.connectors.oauth;

import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.client.ClientMetadata;
import com.nimbusds.oauth2.sdk.client.ClientRegistrationRequest;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Network;
import java.net.URI;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * Gets the gateway an OAuth client id. That is the first there is of: the configured id, the address of its metadata
 * document, the id of an earlier registration, and that of a new one.
 */
record ClientRegistrar(
        OAuthSettings settings, AuthorizationServer authServer, SavedLogin.State state, Network network) {

    SavedLogin.Registration register(String redirectUrl) {
        String scope = Scopes.choose(settings, authServer, state);
        if (!settings.clientId().isEmpty()) {
            requireSameIssuer();
            return known(settings.clientId(), "", authServer.secretMethod(), redirectUrl, scope);
        }
        if (!settings.clientMetadataUrl().isEmpty()
                && Json.isTrue(authServer.metadata().path("client_id_metadata_document_supported"))) {
            return known(settings.clientMetadataUrl(), "", "none", redirectUrl, scope);
        }
        // A registration without tokens may be one that the server has dropped, and a browser would not report that.
        return state.registration()
                .filter(old -> old.issuer().equals(authServer.issuer())
                        && old.redirectUrl().equals(redirectUrl)
                        && state.tokens().isPresent())
                .map(old -> known(old.clientId(), old.secret(), old.authMethod(), redirectUrl, scope))
                .orElseGet(() -> dynamically(redirectUrl, scope));
    }

    /** A configured secret was meant for one authorization server, and the resource must not redirect it to another. */
    private void requireSameIssuer() {
        state.registration()
                .filter(_ -> settings.issuer().isEmpty() && settings.tokenUrl().isEmpty())
                .filter(old -> !old.issuer().equals(authServer.issuer()))
                .ifPresent(old -> {
                    throw AuthorizationServer.failure(
                            "its authorization server has changed from %s to %s. If that is right, set oauth.%s"
                                    .formatted(
                                            old.issuer(),
                                            authServer.issuer(),
                                            authServer.isDeclared() ? "tokenUrl" : "issuer"));
                });
    }

    private SavedLogin.Registration dynamically(String redirectUrl, String scope) {
        if (!authServer.metadata().has("registration_endpoint")) {
            throw AuthorizationServer.failure(
                    "%s does not register clients by itself. Register one there, with the redirect URL %s, and set oauth.clientId and oauth.redirectUrl"
                            .formatted(authServer.issuer(), redirectUrl));
        }
        String methods = "token_endpoint_auth_methods_supported";
        String method = !authServer.metadata().has(methods) || authServer.supports(methods, "none")
                ? "none"
                : authServer.secretMethod();
        ClientMetadata metadata = new ClientMetadata();
        metadata.setName(settings.clientName());
        metadata.setRedirectionURI(URI.create(redirectUrl));
        metadata.setGrantTypes(Set.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN));
        metadata.setResponseTypes(Set.of(ResponseType.CODE));
        metadata.setTokenEndpointAuthMethod(ClientAuthenticationMethod.parse(method));
        metadata.setScope(scope.isEmpty() ? null : Scope.parse(scope));
        metadata.setCustomField("application_type", Callback.canListenAt(redirectUrl) ? "native" : "web");
        OAuthAnswer response = OAuthAnswer.to(
                new ClientRegistrationRequest(authServer.endpoint("registration_endpoint"), metadata, null)
                        .toHTTPRequest(),
                network);
        JsonNode client = response.json();
        if (response.isRefusal() || Json.text(client.path("client_id")).isEmpty()) {
            throw AuthorizationServer.failure("%s did not register the client: HTTP %d %s"
                    .formatted(
                            authServer.issuer(),
                            response.status(),
                            response.error().isEmpty() ? "" : response.describe())
                    .strip());
        }
        return known(
                Json.text(client.path("client_id")),
                Json.text(client.path("client_secret")),
                client.path("token_endpoint_auth_method").stringValueOpt().orElse(method),
                redirectUrl,
                scope);
    }

    private SavedLogin.Registration known(String id, String secret, String method, String redirectUrl, String scope) {
        return new SavedLogin.Registration(
                authServer.issuer(),
                authServer.endpoint("token_endpoint").toString(),
                authServer.resource(),
                id,
                secret,
                method,
                redirectUrl,
                scope);
    }
}
