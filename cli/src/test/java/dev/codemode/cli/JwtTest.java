package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JwtTest {

    @Test
    void onlyTheIssuersCurrentTokensForThisAudienceGetIn(@TempDir Path folder) throws Exception {
        ECKey key = new ECKeyGenerator(Curve.P_256).keyID("one").generate();
        HttpServer issuer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        String name = "http://127.0.0.1:" + issuer.getAddress().getPort() + "/tenant";
        Map.of(
                        "/tenant/.well-known/openid-configuration",
                        "{\"jwks_uri\": \"" + name + "/keys\"}",
                        "/tenant/keys",
                        new JWKSet(key).toString())
                .forEach((path, json) -> issuer.createContext(path, exchange -> {
                    exchange.sendResponseHeaders(200, 0);
                    exchange.getResponseBody().write(json.getBytes(UTF_8));
                    exchange.close();
                }));
        issuer.start();
        User operator = new User(folder);
        operator.configure("{\"auth\": {\"jwt\": {\"issuer\": \"" + name
                + "\", \"audience\": \"gateway\", \"roleClaim\": \"realm.roles\"}}}");
        Supplier<JWTClaimsSet.Builder> good = () -> new JWTClaimsSet.Builder()
                .issuer(name)
                .audience("gateway")
                .subject("ada")
                .claim("exp", Instant.now().getEpochSecond() + 600);

        try (User.Served server = operator.serve("serve", "--port", "0")) {
            Web nobody = new Web(server.url(), "");
            String metadata = nobody.post("/mcp", "{}")
                    .header("WWW-Authenticate")
                    .replaceFirst(".*resource_metadata=\"(.*)\"", "$1");
            assertThat(nobody.get(URI.create(metadata).getPath()).body())
                    .contains("\"resource\":\"" + server.url() + "/mcp\"", "[\"" + name + "\"]");

            Web ada = new Web(server.url(), sign(good.get(), key));
            assertThat(ada.get("/api/runs/" + ada.eval("1").json().path("run").stringValue())
                            .body())
                    .contains("\"user\":\"ada\"");
            assertThat(ada.get("/api/triggers").status()).isEqualTo(403);
            assertThat(new Web(server.url(), sign(good.get().claim("realm", Map.of("roles", List.of("admin"))), key))
                            .get("/api/triggers")
                            .status())
                    .isEqualTo(200);
            assertThat(Stream.of(
                                    sign(good.get().audience("another"), key),
                                    sign(good.get().issuer(name + "2"), key),
                                    sign(good.get().claim("exp", Instant.now().getEpochSecond() - 5), key),
                                    sign(good.get().claim("exp", null), key),
                                    sign(good.get().subject(""), key),
                                    sign(
                                            good.get(),
                                            new ECKeyGenerator(Curve.P_256)
                                                    .keyID("one")
                                                    .generate()),
                                    sign(
                                            good.get(),
                                            new ECKeyGenerator(Curve.P_256)
                                                    .keyID("two")
                                                    .generate()),
                                    sign(
                                            good.get(),
                                            new ECKeyGenerator(Curve.P_256)
                                                    .keyID("three")
                                                    .generate()),
                                    new PlainJWT(good.get().build()).serialize())
                            .map(token -> new Web(server.url(), token)
                                    .get("/api/runs")
                                    .status()))
                    .containsOnly(401);
        } finally {
            issuer.stop(0);
        }
    }

    private static String sign(JWTClaimsSet.Builder claims, ECKey key) throws JOSEException {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()).build(), claims.build());
        token.sign(new ECDSASigner(key));
        return token.serialize();
    }
}
