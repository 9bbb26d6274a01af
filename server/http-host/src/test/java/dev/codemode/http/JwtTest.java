package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class JwtTest {
    private static final String REFUSED = "401 The token is not valid";
    private static final long FAR_OFF = Instant.parse("2200-01-01T00:00:00Z").getEpochSecond();

    private ECKey key;

    @AutoClose
    private TestIssuer issuer;

    @AutoClose
    private TestHost server;

    @BeforeEach
    void start() throws IOException, JOSEException {
        key = newKey("one");
        issuer = new TestIssuer(key);
        server = new TestHost(settings(""));
    }

    @Test
    void theIssuersTokenLetsItsSubjectInAndItsKeysAreFetchedOnce() throws JOSEException {
        assertThat(present(claims()).body()).isEqualTo("ada user");
        assertThat(present(claims().subject("bob").audience(List.of("other", "gateway")))
                        .body())
                .isEqualTo("bob user");
        assertThat(issuer.requested).containsExactly(TestIssuer.OPENID, "/keys");
    }

    @Test
    void aTokenMayBeSignedWithRsa() throws JOSEException {
        RSAKey rsa = new RSAKeyGenerator(2048).keyID("one").generate();
        issuer.documents.put("/keys", new JWKSet(rsa).toString());
        assertThat(present(sign(claims(), JWSAlgorithm.RS256, "one", new RSASSASigner(rsa)))
                        .body())
                .isEqualTo("ada user");
    }

    @Test
    void theAdminRoleMayBeInAListOrAmongWords() throws JOSEException {
        assertThat(present(claims().claim("roles", List.of("reader", "admin"))).body())
                .isEqualTo("ada admin");
        assertThat(present(claims().claim("roles", "reader admin")).body()).isEqualTo("ada admin");
        assertThat(present(claims().claim("roles", "administrator")).body()).isEqualTo("ada user");
    }

    @Test
    void theClaimsAndTheRoleCanBeChosenAndDotsLeadIntoObjects() throws JOSEException {
        server.home.configure(
                settings(", \"nameClaim\": \"id.mail\", \"roleClaim\": \"realm.roles\", \"adminRole\": \"ops\""));
        assertThat(present(claims().claim("id.mail", "ada@example.com").claim("realm", Map.of("roles", List.of("ops"))))
                        .body())
                .isEqualTo("ada@example.com admin");
        assertThat(present(claims().claim("id", Map.of("mail", "bob")).claim("roles", List.of("admin", "ops")))
                        .body())
                .isEqualTo("bob user");
    }

    @Test
    void aTokenOfAnotherIssuerOrForAnotherAudienceIsRefused() throws JOSEException {
        assertThat(present(claims().issuer(issuer.name() + "2")).refusal()).isEqualTo(REFUSED);
        assertThat(present(claims().audience("another")).refusal()).isEqualTo(REFUSED);
    }

    @Test
    void aTokenMustExpireAndMustHaveBegun() throws JOSEException {
        assertThat(present(claims().claim("exp", null)).refusal()).isEqualTo(REFUSED);
        assertThat(present(claims().claim("nbf", FAR_OFF - 1)).refusal()).isEqualTo(REFUSED);
    }

    @Test
    void aTokenEndsAtItsTimeWithNoGrace() throws JOSEException {
        String token = sign(claims().claim("exp", server.clock.instant().getEpochSecond() + 60), key);
        server.clock.advance(Duration.ofSeconds(59));
        assertThat(present(token).body()).isEqualTo("ada user");
        server.clock.advance(Duration.ofSeconds(1));
        assertThat(present(token).refusal()).isEqualTo(REFUSED);
    }

    @Test
    void anAdminsTokenWithoutANameIsNotTakenForTheOwner() throws JOSEException {
        for (String name : new String[] {null, "", "two\nlines"}) {
            assertThat(present(claims().subject(name).claim("roles", "admin")).refusal())
                    .isEqualTo(REFUSED);
        }
    }

    @Test
    void aTokenThatTheIssuersKeyDidNotSignIsRefused() throws JOSEException {
        for (String keyId : List.of("one", "two", "three", "four")) {
            assertThat(present(sign(claims(), newKey(keyId))).refusal()).isEqualTo(REFUSED);
        }
        assertThat(present(new PlainJWT(claims().build()).serialize()).refusal())
                .isEqualTo(REFUSED);
        assertThat(present("no.such.token").refusal()).isEqualTo(REFUSED);
    }

    @Test
    void thePublicKeyIsNoSharedSecret() throws JOSEException {
        MACSigner signer = new MACSigner(key.toPublicKey().getEncoded());
        assertThat(present(sign(claims(), JWSAlgorithm.HS256, "one", signer)).refusal())
                .isEqualTo(REFUSED);
    }

    @Test
    void aKeyThatTheIssuerHasAddedIsFetchedWhenATokenNamesIt() throws JOSEException {
        assertThat(present(claims()).body()).isEqualTo("ada user");
        ECKey added = newKey("two");
        issuer.documents.put("/keys", new JWKSet(List.of(key, added)).toString());
        assertThat(present(sign(claims(), added)).body()).isEqualTo("ada user");
    }

    @Test
    void keysAreAlsoFoundThroughOAuthMetadata() throws JOSEException {
        issuer.documents.put(
                "/.well-known/oauth-authorization-server/tenant", issuer.documents.remove(TestIssuer.OPENID));
        assertThat(present(claims()).body()).isEqualTo("ada user");
    }

    @Test
    void aConfiguredAddressForTheKeysNeedsNoMetadata() throws JOSEException {
        server.home.configure(settings(", \"jwksUrl\": \"" + issuer.origin() + "/keys\""));
        assertThat(present(claims()).body()).isEqualTo("ada user");
        assertThat(issuer.requested).containsExactly("/keys");
    }

    @Test
    void keysThatCannotBeFetchedAreTheServersFaultAndNotTheTokens() throws JOSEException {
        issuer.documents.remove("/keys");
        Web.Answer answer = present(claims());
        assertThat(answer.refusal()).isEqualTo("503 The issuer's keys cannot be fetched");
        assertThat(answer.header("Retry-After")).isEqualTo("5");
    }

    @Test
    void anIssuerWithoutMetadataIsLeftAloneForAFewSeconds() throws JOSEException {
        String metadata = issuer.documents.remove(TestIssuer.OPENID);
        assertThat(present(claims()).refusal()).isEqualTo("503 The issuer's keys cannot be fetched");
        issuer.documents.put(TestIssuer.OPENID, metadata);
        issuer.requested.clear();
        assertThat(present(claims()).status()).isEqualTo(503);
        assertThat(issuer.requested).isEmpty();
        server.clock.advance(Duration.ofSeconds(6));
        assertThat(present(claims()).body()).isEqualTo("ada user");
    }

    @Test
    void aStoredIdentityHoldsNoTokenAndEndsWithTheSettingsThatItWasMadeUnder() throws JOSEException {
        Authenticator authenticator = new Authenticator(server.codemode, new Addresses("127.0.0.1"), server.clock);
        String token = sign(claims(), key);
        JsonNode identity = authenticator.verify(token).orElseThrow();
        assertThat(identity.toString()).doesNotContain(token.split("\\."));
        assertThat(authenticator.userOf(identity).orElseThrow().name()).isEqualTo("ada");
        server.home.configure(settings(", \"adminRole\": \"ops\""));
        assertThat(authenticator.userOf(identity)).isEmpty();
    }

    @Test
    void theChallengeLeadsAClientToTheIssuer() {
        Web stranger = server.stranger();
        assertThat(stranger.get("/me").header("WWW-Authenticate"))
                .isEqualTo(
                        "Bearer realm=\"codemode\", resource_metadata=\"%s/.well-known/oauth-protected-resource/mcp\"",
                        stranger.url());
        for (String path : List.of("", "/mcp")) {
            assertThat(stranger.get("/.well-known/oauth-protected-resource" + path)
                            .json())
                    .isEqualTo(Json.parse("""
                            {"resource": "%s", "resource_name": "codemode", "authorization_servers": ["%s"],
                             "bearer_methods_supported": ["header"]}
                            """.formatted(stranger.url() + path, issuer.name())));
        }
    }

    private String settings(String further) {
        return "{\"auth\": {\"jwt\": {\"issuer\": \"%s\", \"audience\": \"gateway\"%s}}}"
                .formatted(issuer.name(), further);
    }

    private JWTClaimsSet.Builder claims() {
        return new JWTClaimsSet.Builder()
                .issuer(issuer.name())
                .audience("gateway")
                .subject("ada")
                .claim("exp", FAR_OFF);
    }

    private Web.Answer present(JWTClaimsSet.Builder claims) throws JOSEException {
        return present(sign(claims, key));
    }

    private Web.Answer present(String token) {
        return server.with(token).get("/me");
    }

    private static ECKey newKey(String id) throws JOSEException {
        return new ECKeyGenerator(Curve.P_256).keyID(id).generate();
    }

    private static String sign(JWTClaimsSet.Builder claims, ECKey key) throws JOSEException {
        return sign(claims, JWSAlgorithm.ES256, key.getKeyID(), new ECDSASigner(key));
    }

    private static String sign(JWTClaimsSet.Builder claims, JWSAlgorithm algorithm, String keyId, JWSSigner signer)
            throws JOSEException {
        SignedJWT token =
                new SignedJWT(new JWSHeader.Builder(algorithm).keyID(keyId).build(), claims.build());
        token.sign(signer);
        return token.serialize();
    }

    @Test
    void clientsAreToldWhichScopesToAskFor() {
        server.home.configure(settings(", \"scopes\": [\"api://app/use\", \"offline_access\"]"));

        assertThat(present("no.such.token").header("WWW-Authenticate"))
                .contains("scope=\"api://app/use offline_access\"");
        assertThat(server.with("")
                        .get("/.well-known/oauth-protected-resource/mcp")
                        .json()
                        .path("scopes_supported"))
                .hasToString("[\"api://app/use\",\"offline_access\"]");
    }

    @ParameterizedTest
    @CsvSource({"JWT, 200", "at+jwt, 200", "application/at+JWT, 200", "logout+jwt, 401"})
    void aTokenMayBeTypedAsAnAccessToken(String type, int status) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256)
                        .keyID("one")
                        .type(new JOSEObjectType(type))
                        .build(),
                claims().build());
        token.sign(new ECDSASigner(key));

        assertThat(present(token.serialize()).status()).isEqualTo(status);
    }
}
