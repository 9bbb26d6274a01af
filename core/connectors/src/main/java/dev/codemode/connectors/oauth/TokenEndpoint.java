package dev.codemode.connectors.oauth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Urls;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Gets tokens for a client. */
record TokenEndpoint(OAuthSettings settings, SavedLogin.Registration client, InstantSource clock) {
    private static final int TIMEOUT_MS = 15_000;

    /** A token is renewed this long before it expires, or after nine tenths of its life if that is later. */
    private static final Duration MARGIN = Duration.ofSeconds(30);

    /** The server's own words for a refusal, which only a new login can get past. */
    static final class Denied extends Exception {
        private static final long serialVersionUID = 1;

        Denied(String message) {
            super(message, null, false, false);
        }
    }

    SavedLogin.Tokens refresh(String refreshToken) throws Denied {
        return request(new RefreshTokenGrant(new RefreshToken(refreshToken)), "", refreshToken);
    }

    SavedLogin.Tokens asItself() throws Denied {
        return request(new ClientCredentialsGrant(), client.scope(), "");
    }

    SavedLogin.Tokens redeem(AuthorizationGrant code) throws Denied {
        return request(code, "", "");
    }

    /** A redirect is not followed, since it would take the client's secret along. */
    static HTTPResponse send(HTTPRequest request) {
        request.setFollowRedirects(false);
        request.setConnectTimeout(TIMEOUT_MS);
        request.setReadTimeout(TIMEOUT_MS);
        request.setAccept("application/json");
        try {
            return request.send();
        } catch (IOException e) {
            throw AuthorizationServer.failure(
                    "cannot reach %s: %s".formatted(Urls.shown(request.getURI()), e.getMessage()));
        }
    }

    static String describe(ErrorObject error) {
        return Objects.requireNonNullElse(error.getCode(), "HTTP " + error.getHTTPStatusCode())
                + (error.getDescription() == null ? "" : " (" + error.getDescription() + ")");
    }

    private SavedLogin.Tokens request(AuthorizationGrant grant, String scope, String oldRefreshToken) throws Denied {
        HTTPResponse answer = ask(grant, scope, client.authMethod());
        if (client.authMethod().equals(AuthorizationServer.EITHER_SECRET_METHOD) && mayNotKnowTheClient(answer)) {
            answer = ask(grant, scope, "client_secret_post");
        }
        TokenResponse response;
        try {
            response = TokenResponse.parse(answer);
        } catch (ParseException e) {
            throw AuthorizationServer.failure(client.issuer() + " did not answer with a token");
        }
        if (!response.indicatesSuccess()) {
            ErrorObject error = response.toErrorResponse().getErrorObject();
            if (String.valueOf(error.getCode()).matches("invalid_grant|invalid_client|unauthorized_client")) {
                throw new Denied(describe(error));
            }
            throw AuthorizationServer.failure(client.issuer() + " gave no token: " + describe(error));
        }
        Tokens tokens = response.toSuccessResponse().getTokens();
        long lifeMs = tokens.getAccessToken().getLifetime() * 1000;
        return new SavedLogin.Tokens(
                tokens.getAccessToken().getValue(),
                tokens.getRefreshToken() == null
                        ? oldRefreshToken
                        : tokens.getRefreshToken().getValue(),
                lifeMs <= 0 ? Long.MAX_VALUE : clock.millis() + lifeMs - Math.min(MARGIN.toMillis(), lifeMs / 10));
    }

    private HTTPResponse ask(AuthorizationGrant grant, String scope, String authMethod) {
        URI endpoint = URI.create(client.tokenEndpoint());
        return send(authentication(authMethod)
                .map(proof -> new TokenRequest.Builder(endpoint, proof, grant))
                .orElseGet(() -> new TokenRequest.Builder(endpoint, new ClientID(client.clientId()), grant))
                .scope(scope.isEmpty() ? null : Scope.parse(scope))
                .resource(client.resource().isEmpty() ? null : URI.create(client.resource()))
                .build()
                .toHTTPRequest());
    }

    /** A server that looks for the secret only in the form finds the client, or its id, missing. */
    private boolean mayNotKnowTheClient(HTTPResponse answer) {
        String error = Json.text(Json.parseOrString(Objects.requireNonNullElse(answer.getBody(), ""))
                .path("error"));
        return !settings.clientSecret().isEmpty()
                && (answer.getStatusCode() == 401 || error.matches("invalid_client|invalid_request"));
    }

    private Optional<ClientAuthentication> authentication(String method) {
        ClientID id = new ClientID(client.clientId());
        boolean isConfigured = client.clientId().equals(settings.clientId());
        if (isConfigured && !settings.privateKey().isEmpty()) {
            return Optional.of(signedAssertion(id));
        }
        String secret = isConfigured ? settings.clientSecret() : client.secret();
        if (secret.isEmpty() || method.equals("none")) {
            return Optional.empty();
        }
        return Optional.of(
                method.equals("client_secret_post")
                        ? new ClientSecretPost(id, new Secret(secret))
                        : new ClientSecretBasic(id, new Secret(secret)));
    }

    private ClientAuthentication signedAssertion(ClientID id) {
        PrivateKey key = privateKey();
        try {
            JWSAlgorithm algorithm = key instanceof ECPrivateKey curve
                    ? JWSAlgorithm.parse(
                            "ES" + Math.min(512, curve.getParams().getOrder().bitLength()))
                    : JWSAlgorithm.RS256;
            return new PrivateKeyJWT(id, URI.create(client.issuer()), algorithm, key, null, null);
        } catch (JOSEException e) {
            throw AuthorizationServer.failure("cannot sign with oauth.privateKey: " + e.getMessage());
        }
    }

    private PrivateKey privateKey() {
        for (String algorithm : List.of("EC", "RSA")) {
            try {
                byte[] bytes =
                        Base64.getMimeDecoder().decode(settings.privateKey().replaceAll("-----[^-]+-----", ""));
                return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(bytes));
            } catch (GeneralSecurityException | IllegalArgumentException _) {
                // It may be a key of the other kind.
            }
        }
        throw AuthorizationServer.failure(
                "oauth.privateKey must be an EC or RSA key in PKCS #8, which begins with BEGIN PRIVATE KEY");
    }
}
