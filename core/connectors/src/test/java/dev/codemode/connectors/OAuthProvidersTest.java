package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.ObjectNode;

/** Authorization servers with the habits that their providers document, or that their users report. */
class OAuthProvidersTest {
    private static final String TOKEN = "{'access_token': 'granted', 'token_type': 'Bearer'}";

    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private final List<String> warnings = new ArrayList<>();
    private final ObjectNode metadata = Json.object();
    private MockServer server;
    private volatile String issuer;
    private volatile String resource;
    private volatile boolean takesToken = true;
    private volatile Function<Seen, Answer> tokens = _ -> Answer.of(200, SourceFixture.json(TOKEN));

    @BeforeEach
    void start() throws IOException {
        server = fixture.mock(this::answer);
        issuer = server.url() + "/common/v2.0";
        resource = server.url() + "/mcp";
        metadata.put("issuer", issuer)
                .put("authorization_endpoint", server.url() + "/ask")
                .put("token_endpoint", server.url() + "/token")
                .putPOJO("code_challenge_methods_supported", List.of("S256"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'ok': true, 'access_token': 'granted', 'token_type': 'user'}",
                "{'ok': true, 'authed_user': {'access_token': 'granted', 'token_type': 'user'}}",
                "{'access_token': 'granted', 'expires_in': '3599', 'refresh_token': null, 'scope': ['a']}",
                "access_token=granted&scope=repo&token_type=bearer"
            })
    void aTokenIsTakenInAnyOfTheseShapes(String body) throws Exception {
        tokens = _ -> new Answer(200, body.replace('\'', '"'), Map.of());

        assertThat(SourceFixture.names(logIn(""))).contains("read");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aRefusalWithStatus200IsOne() {
        tokens = _ -> Answer.of(200, Map.of("ok", false, "error", "invalid_code"));

        assertThatThrownBy(() -> logIn("")).hasMessageEndingWith("gave no token: invalid_code");
    }

    @ParameterizedTest
    @CsvSource({"invalid_refresh_token, false", "bad_refresh_token, false", "ratelimited, true"})
    void aRefusedRefreshSaysToLogInAndIsTriedAgainOnlyIfItMayPass(String error, boolean mayPass) throws Exception {
        tokens = request -> Answer.of(
                200,
                request.body().contains("refresh_token")
                        ? Map.of("ok", false, "error", error)
                        : Map.of("access_token", "granted", "refresh_token", "r"));
        Upstream up = logIn("");
        SourceFixture.names(up);
        takesToken = false;

        for (int i = 0; i < 2; i++) {
            assertThat(fixture.failure(up, "write", "{}")).hasMessageContaining("codemode auth up");
        }
        // The connection's own requests may ask for a token too.
        assertThat(server.count("grant_type=refresh_token")).isPositive().matches(count -> (count > 1) == mayPass);
    }

    @ParameterizedTest
    @CsvSource({"false, ''", "'\"api://app\"', api://app"})
    void theResourceCanBeChangedOrLeftOutAndTheErrorSaysHow(String setting, String wanted) throws Exception {
        tokens = request -> request.parameter("resource").equals(wanted)
                ? Answer.of(200, SourceFixture.json(TOKEN))
                : Answer.of(400, Map.of("error", "invalid_target", "error_description", "AADSTS9010010"));
        assertThatThrownBy(() -> logIn("")).hasMessageContainingAll("AADSTS9010010", "oauth.resource");
        resource = "api://app";
        assertThatThrownBy(() -> logIn("")).hasMessageContainingAll("another resource, api://app", "oauth.resource");

        assertThat(SourceFixture.names(logIn(", 'resource': " + setting))).contains("read");
        assertThat(server.seen.reversed())
                .filteredOn(request -> request.url().getPath().equals("/ask"))
                .first()
                .matches(request -> request.parameter("resource").equals(wanted));
    }

    @ParameterizedTest
    @ValueSource(strings = {"SERVER/{tenantid}/v2.0", "https://cf.elsewhere.test"})
    void anIssuerThatDiffersFromItsAddressIsRefusedUntilTheUserVouchesForIt(String claimed) throws Exception {
        metadata.put("issuer", claimed.replace("SERVER", server.url()));
        assertThatThrownBy(() -> logIn("")).hasMessageEndingWith("set oauth.issuer to " + issuer);

        assertThat(SourceFixture.names(logIn(", 'issuer': '" + issuer + "'"))).contains("read");
    }

    @Test
    void anIssuersOwnNameIsBelievedOnlyFromItsOwnHost() throws Exception {
        metadata.put("issuer", "https://login.test/{tenantid}/v2.0");
        assertThatThrownBy(() -> logIn(", 'issuer': 'https://login.test/{tenantid}/v2.0'"))
                .hasMessageContaining("publishes no metadata");

        metadata.put("issuer", server.url() + "/{tenantid}/v2.0");
        assertThat(SourceFixture.names(logIn(", 'issuer': '" + server.url() + "/{tenantid}/v2.0'")))
                .contains("read");
    }

    @Test
    void aServerThatSaysNothingOfPkceIsWarnedOf() throws Exception {
        metadata.remove("code_challenge_methods_supported");

        assertThat(SourceFixture.names(logIn(""))).contains("read");
        assertThat(warnings).singleElement().asString().contains("PKCE");
    }

    private Upstream logIn(String settings) throws InterruptedException {
        Upstream up = fixture.upstream(
                "{'url': '%s/mcp', 'oauth': {'clientId': 'app'%s}}", server.url(), settings.replace('\'', '"'));
        up.account().orElseThrow().logIn(OAuthTest::visit, warnings::add);
        return up;
    }

    private Answer answer(Seen request) {
        return switch (request.url().getPath()) {
            case "/mcp" ->
                takesToken && request.header("Authorization").equals("Bearer granted")
                        ? MockServer.mcp(request)
                        : Answer.status(401);
            case "/.well-known/oauth-protected-resource/mcp" ->
                Answer.of(200, Map.of("resource", resource, "authorization_servers", List.of(issuer)));
            case "/common/v2.0/.well-known/openid-configuration" -> Answer.of(200, metadata);
            case "/ask" ->
                Answer.status(302)
                        .with(
                                "Location",
                                request.parameter("redirect_uri") + "?code=c&state=" + request.parameter("state"));
            case "/token" -> tokens.apply(request);
            default -> Answer.status(404);
        };
    }
}
