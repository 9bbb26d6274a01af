package dev.codemode.connectors.oauth;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationRequest;
import com.nimbusds.oauth2.sdk.AuthorizationResponse;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** The authorization code flow, with PKCE. */
record Login(
        OAuthSettings settings,
        AuthorizationServer authServer,
        SavedLogin.State before,
        Network network,
        InstantSource clock) {

    /** A login that waits for the browser to come back. */
    record Pending(SavedLogin.Registration client, String state, String verifier, long expiresAt) {}

    private static final Duration PATIENCE = Duration.ofMinutes(10);

    /** With a browser on this machine. */
    SavedLogin.State perform(Consumer<URI> browser, Consumer<String> warnings) throws InterruptedException {
        check(warnings);
        String state = new State().getValue();
        try (Callback callback = Callback.open(
                settings.redirectUrl(),
                before.registration().map(SavedLogin.Registration::redirectUrl).filter(Callback::canListenAt),
                state)) {
            Pending pending = begin(callback.url(), state);
            browser.accept(pageFor(pending));
            return finish(pending, callback.await());
        }
    }

    Pending begin(URI redirect, String state) {
        return new Pending(
                new ClientRegistrar(settings, authServer, before, network).register(redirect.toString()),
                state,
                new CodeVerifier().getValue(),
                clock.millis() + PATIENCE.toMillis());
    }

    /** Where the person has to go. */
    URI pageFor(Pending pending) {
        SavedLogin.Registration client = pending.client();
        return new AuthorizationRequest.Builder(ResponseType.CODE, new ClientID(client.clientId()))
                .endpointURI(authServer.endpoint("authorization_endpoint"))
                .redirectionURI(URI.create(client.redirectUrl()))
                .scope(client.scope().isEmpty() ? null : Scope.parse(client.scope()))
                .state(new State(pending.state()))
                .codeChallenge(new CodeVerifier(pending.verifier()), CodeChallengeMethod.S256)
                .resource(settings.resourceInPlaceOf(client.resource()).orElse(null))
                .build()
                .toURI();
    }

    /** @param redirect the address at which the browser came back */
    SavedLogin.State finish(Pending pending, URI redirect) throws InterruptedException {
        SavedLogin.Registration client = pending.client();
        if (!client.issuer().equals(authServer.issuer())) {
            throw AuthorizationServer.failure("its authorization server has changed since the login began");
        }
        AuthorizationCodeGrant grant = new AuthorizationCodeGrant(
                codeIn(redirect), URI.create(client.redirectUrl()), new CodeVerifier(pending.verifier()));
        try {
            return new SavedLogin.State(
                    Optional.of(forRefreshing(client)),
                    Optional.of(new TokenEndpoint(settings, client, network, clock).redeem(grant)),
                    new Challenge("", "", before.challenge().resourceMetadata()));
        } catch (TokenEndpoint.Denied e) {
            throw AuthorizationServer.failure(authServer.issuer() + " gave no token: " + e.getMessage());
        }
    }

    /** Throws if the login would not be safe. */
    void check(Consumer<String> warnings) {
        String methods = "code_challenge_methods_supported";
        if (authServer.metadata().has(methods) && !authServer.supports(methods, "S256")) {
            throw AuthorizationServer.failure(authServer.issuer() + " does not offer PKCE with S256");
        }
        if (!authServer.metadata().has(methods) && !authServer.isDeclared()) {
            // The specification says to refuse, but Entra and others check PKCE without saying so.
            warnings.accept(authServer.issuer() + " does not say that it supports PKCE (" + methods
                    + "). If it does not, a stolen code could be used by another");
        }
        if (settings.resource().isEmpty()
                && !authServer.isDeclared()
                && Urls.host(authServer.endpoint("authorization_endpoint")).startsWith("login.microsoftonline.")) {
            // It shows that error on its own page, and the browser never comes back with it.
            warnings.accept("if Microsoft's page shows AADSTS9010010, set oauth.resource to false");
        }
    }

    private SavedLogin.Registration forRefreshing(SavedLogin.Registration client) {
        return authServer.isDeclared() && authServer.metadata().has(AuthorizationServer.REFRESH_ENDPOINT)
                ? client.withTokenEndpoint(authServer
                        .endpoint(AuthorizationServer.REFRESH_ENDPOINT)
                        .toString())
                : client;
    }

    /**
     * The issuer is checked first (RFC 9207), so that a code never goes to a server other than the one that made it.
     */
    private AuthorizationCode codeIn(URI redirect) {
        AuthorizationResponse response;
        try {
            response = AuthorizationResponse.parse(redirect);
        } catch (ParseException e) {
            throw AuthorizationServer.failure("the browser came back with no answer: " + e.getMessage());
        }
        boolean promised = Json.isTrue(authServer.metadata().path("authorization_response_iss_parameter_supported"));
        if (response.getIssuer() == null
                ? promised
                : !authServer.isNamed(response.getIssuer().getValue())) {
            throw AuthorizationServer.failure("the browser's answer does not come from " + authServer.issuer());
        }
        if (!response.indicatesSuccess()) {
            ErrorObject error = response.toErrorResponse().getErrorObject();
            throw AuthorizationServer.failure("the login was refused: "
                    + OAuthAnswer.describe(
                            String.valueOf(error.getCode()), Objects.requireNonNullElse(error.getDescription(), "")));
        }
        return Optional.ofNullable(response.toSuccessResponse().getAuthorizationCode())
                .orElseThrow(() -> AuthorizationServer.failure("the browser came back without a code"));
    }
}
