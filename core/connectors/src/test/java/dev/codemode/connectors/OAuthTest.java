package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OAuthTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private MockServer server;
    private int generation;
    private String accessToken = "";
    private String challenge = "";
    private boolean revoked;

    @BeforeEach
    void start() throws IOException {
        server = fixture.mock(this::answer);
    }

    /** Follows the authorization server's redirect to the callback, as a browser would. */
    static void visit(URI page) {
        try (HttpClient browser = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .build()) {
            browser.send(HttpRequest.newBuilder(page).build(), HttpResponse.BodyHandlers.discarding());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void aLoginOutlastsARestartAndIsRefreshedWithTheStoredClient() throws Exception {
        assertThatThrownBy(() -> SourceFixture.names(gateway())).hasMessageContaining("codemode auth up");
        logIn();
        expire();

        assertThat(fixture.call(gateway(), "write", "{}").text()).isEqualTo("done");
        assertThat(server.count("redirect_uris")).isOne();
        assertThat(fixture.secrets).containsValue(accessToken);
        try (Stream<Path> files = Files.list(fixture.folder.resolve("tokens"))) {
            Path file = files.filter(path -> path.toString().endsWith(".json"))
                    .findFirst()
                    .orElseThrow();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
        }
        logIn();
        assertThat(server.count("redirect_uris")).isOne();
    }

    @Test
    void tenCallsFromTwoGatewaysAtExpiryMakeOneRefresh() throws Exception {
        logIn();
        List<Upstream> gateways = List.of(gateway(), gateway());
        gateways.forEach(SourceFixture::names);
        expire();

        List<Future<ToolResult>> calls = IntStream.range(0, 10)
                .mapToObj(n -> Detached.start(() -> fixture.call(gateways.get(n % 2), "write", "{}")))
                .toList();
        for (Future<ToolResult> call : calls) {
            assertThat(call.get().text()).isEqualTo("done");
        }
        assertThat(server.count("grant_type=refresh_token")).isOne();
    }

    @Test
    void aRevokedGrantIsTriedOnceAndThenALoginIsAskedFor() throws Exception {
        logIn();
        Upstream up = gateway();
        fixture.call(up, "read", "{}");
        expire();
        revoked = true;

        for (int i = 0; i < 2; i++) {
            SourceException failure = fixture.failure(up, "write", "{}");
            assertThat(failure.kind()).isEqualTo(SourceException.Kind.UNAVAILABLE);
            assertThat(failure).hasMessageContaining("codemode auth up");
        }
        assertThat(server.count("grant_type=refresh_token")).isOne();
        revoked = false;
        logIn();
        assertThat(fixture.call(up, "write", "{}").text()).isEqualTo("done");
    }

    @Test
    void aCallbackWithoutTheStateEndsNothing() throws Exception {
        gateway().account().orElseThrow().logIn(page -> {
            visit(URI.create(new Seen("GET", page, null, "").parameter("redirect_uri") + "?code=forged&state=other"));
            visit(page);
        });
        assertThat(server.count("forged")).isZero();
        assertThat(SourceFixture.names(gateway())).contains("read");
    }

    @Test
    void aConfiguredAuthorizationHeaderRulesOAuthOut() {
        Upstream up =
                fixture.upstream("{'url': '%s/mcp', 'auth': {'type': 'bearer', 'token': 'wrong-token'}}", server.url());
        assertThatThrownBy(() -> SourceFixture.names(up)).hasMessageContaining("did not accept the credentials");
        assertThat(server.seen)
                .singleElement()
                .matches(request -> request.header("Authorization").equals("Bearer wrong-token"));
    }

    private Upstream gateway() {
        return fixture.upstream("{'url': '%s/mcp'}", server.url());
    }

    private void logIn() throws InterruptedException {
        gateway().account().orElseThrow().logIn(OAuthTest::visit);
    }

    private synchronized void expire() {
        accessToken = "expired";
    }

    /** The issuer has a path, and refresh tokens rotate. */
    private synchronized Answer answer(Seen request) throws NoSuchAlgorithmException {
        String issuer = server.url() + "/tenant/a";
        return switch (request.url().getPath()) {
            case "/mcp" ->
                request.header("Authorization").equals("Bearer " + accessToken)
                        ? MockServer.mcp(request)
                        : Answer.status(401).with("WWW-Authenticate", "Bearer");
            case "/.well-known/oauth-protected-resource/mcp" ->
                Answer.of(200, Map.of("resource", server.url() + "/mcp", "authorization_servers", List.of(issuer)));
            case "/.well-known/oauth-authorization-server/tenant/a" ->
                Answer.of(
                        200,
                        Map.of(
                                "issuer",
                                issuer,
                                "authorization_endpoint",
                                issuer + "/ask",
                                "token_endpoint",
                                issuer + "/give",
                                "registration_endpoint",
                                issuer + "/enrol"));
            case "/tenant/a/enrol" -> Answer.of(201, Map.of("client_id", "enrolled"));
            case "/tenant/a/ask" -> {
                challenge = request.parameter("code_challenge");
                yield Answer.status(302)
                        .with(
                                "Location",
                                request.parameter("redirect_uri") + "?code=c&state=" + request.parameter("state"));
            }
            case "/tenant/a/give" -> token(request);
            default -> Answer.status(404);
        };
    }

    private Answer token(Seen request) throws NoSuchAlgorithmException {
        byte[] proof = MessageDigest.getInstance("SHA-256")
                .digest(request.parameter("code_verifier").getBytes(UTF_8));
        boolean valid = request.parameter("refresh_token").equals("refresh-" + generation)
                || Base64.getUrlEncoder().withoutPadding().encodeToString(proof).equals(challenge);
        if (!valid
                || revoked
                || !request.parameter("client_id").equals("enrolled")
                || !request.parameter("resource").equals(server.url() + "/mcp")) {
            return Answer.of(400, Map.of("error", "invalid_grant"));
        }
        accessToken = "access-" + ++generation;
        return Answer.of(
                200,
                Map.of(
                        "access_token",
                        accessToken,
                        "token_type",
                        "bearer",
                        "expires_in",
                        3600,
                        "refresh_token",
                        "refresh-" + generation));
    }
}
