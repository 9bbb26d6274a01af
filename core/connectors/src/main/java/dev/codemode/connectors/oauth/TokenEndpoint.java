package dev.codemode.connectors.oauth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Network;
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
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Gets tokens for a client. */
record TokenEndpoint(OAuthSettings settings, SavedLogin.Registration client, Network network, InstantSource clock) {
    /** The standard's words for a grant or a client that will never be taken again, then Entra's, Slack's and GitHub's. */
    private static final Pattern FINAL_REFUSAL = Pattern.compile(
            "invalid_grant|invalid_client|unauthorized_client|interaction_required|(invalid|bad)_refresh_token|token_(revoked|expired)");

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

    private SavedLogin.Tokens request(AuthorizationGrant grant, String scope, String oldRefreshToken) throws Denied {
        OAuthAnswer answer = ask(grant, scope, client.authMethod());
        if (client.authMethod().equals(AuthorizationServer.EITHER_SECRET_METHOD) && mayNotKnowTheClient(answer)) {
            answer = ask(grant, scope, "client_secret_post");
        }
        if (FINAL_REFUSAL.matcher(answer.error()).matches()) {
            throw new Denied(answer.describe());
        }
        if (answer.isRefusal()) {
            throw AuthorizationServer.failure(client.issuer() + " gave no token: " + answer.describe());
        }
        return tokensIn(answer.json(), oldRefreshToken);
    }

    /** The type is not looked at: Slack says "user" or "bot" of a bearer token, and puts a person's one level down. */
    private SavedLogin.Tokens tokensIn(JsonNode answer, String oldRefreshToken) {
        JsonNode fields = answer.has("access_token") ? answer : answer.path("authed_user");
        String access = Json.text(fields.path("access_token"));
        if (access.isEmpty()) {
            throw AuthorizationServer.failure(client.issuer() + " did not answer with a token");
        }
        String refresh = Json.text(fields.path("refresh_token"));
        long lifeMs = Math.clamp(fields.path("expires_in").asLong(0), 0, Integer.MAX_VALUE) * 1000L;
        return new SavedLogin.Tokens(
                access,
                refresh.isEmpty() ? oldRefreshToken : refresh,
                lifeMs == 0 ? Long.MAX_VALUE : clock.millis() + lifeMs - Math.min(MARGIN.toMillis(), lifeMs / 10));
    }

    private OAuthAnswer ask(AuthorizationGrant grant, String scope, String authMethod) {
        URI endpoint = URI.create(client.tokenEndpoint());
        return OAuthAnswer.to(
                authentication(authMethod)
                        .map(proof -> new TokenRequest.Builder(endpoint, proof, grant))
                        .orElseGet(() -> new TokenRequest.Builder(endpoint, new ClientID(client.clientId()), grant))
                        .scope(scope.isEmpty() ? null : Scope.parse(scope))
                        .resource(settings.resourceInPlaceOf(client.resource()).orElse(null))
                        .build()
                        .toHTTPRequest(),
                network);
    }

    /** A server that looks for the secret only in the form finds the client, or its id, missing. */
    private boolean mayNotKnowTheClient(OAuthAnswer answer) {
        return !settings.clientSecret().isEmpty()
                && (answer.status() == 401 || answer.error().matches("invalid_client(_id)?|invalid_request"));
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
            return new PrivateKeyJWT(
                    id,
                    URI.create(client.issuer().contains("{") ? client.tokenEndpoint() : client.issuer()),
                    algorithm,
                    key,
                    null,
                    null);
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
