package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenApiSecurityTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String SCHEMES = """
            components:
              securitySchemes:
                header: {type: apiKey, in: header, name: X-Key}
                query: {type: apiKey, in: query, name: key}
                cookie: {type: apiKey, in: cookie, name: session}
                basic: {type: http, scheme: basic}
                bearer: {type: http, scheme: Bearer}
            """;
    private static final String OAUTH = """
            servers: [{url: 'http://127.0.0.1:9'}]
            paths: {/a: {get: {operationId: op, security: [{login: [read]}]}}}
            components: {securitySchemes: {login: {type: oauth2, flows: %s}}}
            """;

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", textBlock = """
            [{header: []}]                  | /a,k=1,,
            [{query: [], cookie: []}]       | /a?key=k%262,,session=k=3,
            [{basic: []}, {bearer: []}]     | /a,,,Basic YWRhOmhvcnNlLTE=
            [{}, {bearer: []}]              | /a,,,Bearer token-5
            []                              | /a,,,
            """)
    void anOperationGetsTheCredentialsThatItAsksFor(String security, String expected) throws Exception {
        Seen request = api.sent(secured(security, """
                'credentials': {'header': 'k=1', 'query': 'k&2', 'cookie': 'k=3', 'basic': 'ada:horse-1', 'bearer': 'token-5'}"""), "{}");
        assertThat(String.join(
                        ",",
                        request.url().toString(),
                        request.header("X-Key"),
                        request.header("Cookie"),
                        request.header("Authorization")))
                .isEqualTo(expected);
        assertThat(api.sources.secrets.values()).contains("horse-1", "YWRhOmhvcnNlLTE=", "token-5");
    }

    @Test
    void aCredentialIsNoArgumentAndCannotBeReplaced() throws Exception {
        Upstream up = api.document(
                "paths: {/a: {get: {operationId: op, parameters: [{name: key, in: query, required: true}]}}}\n"
                        + SCHEMES,
                "'credentials': {'query': 'k', 'cookie': 'c', 'Header': 'h'}");
        assertThat(SourceFixture.tool(up, "op").inputSchema().path("properties").propertyNames())
                .containsExactly("_http");
        assertThat(api.sent(up, "{}").url()).hasToString("/a?key=k");
        assertThat(api.call(up, "{'_http': {'headers': {'Cookie': 'session=x'}}}")
                        .text())
                .contains("the configuration sets");
        assertThat(up.source().warnings())
                .containsExactly(
                        "credentials.Header is not sent: the document has only the security schemes header, query, cookie, basic, bearer");
    }

    @Test
    void aMissingCredentialIsNamedAndTheCallIsStillSent() throws Exception {
        String need = "an API key (the header X-Key): set \"credentials\": {\"header\": \"${UP_KEY}\"}";
        api.behaviour = _ -> Answer.status(401);
        Upstream up = secured("[{header: []}]", "");
        assertThat(api.call(up, "{}").text()).startsWith("HTTP 401").endsWith(need);
        assertThat(up.source().neededCredentials()).containsExactly("it needs " + need);

        Upstream byHeader = secured("[{header: []}]", "'headers': {'x-key': 'k'}");
        assertThat(SourceFixture.names(byHeader)).hasSize(1);
        assertThat(byHeader.source().neededCredentials()).isEmpty();
    }

    @Test
    void anAuthorizationHeaderThatIsAParameterIsNeededAllTheSame() throws Exception {
        Upstream up = api.operation("get", "/a", "parameters: [{name: authorization, in: header, required: true}]");
        assertThat(SourceFixture.names(up)).hasSize(1);
        assertThat(up.source().neededCredentials())
                .singleElement()
                .asString()
                .startsWith("it needs an Authorization header");
    }

    @Test
    void aClientGetsItsTokenAtTheDocumentsAddressInTheWayThatItTakes() throws Exception {
        MockServer issuer =
                api.sources.mock(request -> request.parameter("client_secret").equals("s3cret")
                        ? Answer.of(200, Map.of("access_token", "token-1", "token_type", "Bearer"))
                        : Answer.of(401, Map.of("error", "invalid_client")));
        Upstream up = api.document(
                OAUTH.formatted("{clientCredentials: {tokenUrl: '" + issuer.url() + "/token'}}"),
                "'oauth': {'grant': 'client_credentials', 'clientId': 'c', 'clientSecret': 's3cret'}");
        assertThat(api.sent(up, "{}").header("Authorization")).isEqualTo("Bearer token-1");
        api.sent(up, "{}");
        assertThat(issuer.seen).hasSize(2);
        assertThat(issuer.seen.getLast().body()).contains("scope=read").doesNotContain("resource");
        assertThat(api.sources.secrets).containsValue("token-1");
    }

    @Test
    void aTokenAddressThatHasChangedGetsNoSecretUntilItIsConfigured() throws Exception {
        MockServer other = api.sources.mock(_ -> token("token-2"));
        String client = "'oauth': {'grant': 'client_credentials', 'clientId': 'c', 'clientSecret': 's3cret'%s}";
        api.behaviour = request -> request.url().getPath().equals("/token") ? token("token-1") : Answer.status(204);
        api.sent(api.document(OAUTH.formatted("{clientCredentials: {tokenUrl: /token}}"), client.formatted("")), "{}");

        api.behaviour = request -> Answer.status(request.header("Authorization").endsWith("token-2") ? 204 : 401);
        String moved = OAUTH.formatted("{clientCredentials: {tokenUrl: '" + other.url() + "/token'}}");
        assertThat(api.sources.failure(api.document(moved, client.formatted("")), "op", "{}"))
                .hasMessageContaining("set oauth.tokenUrl");
        assertThat(other.seen).isEmpty();
        api.sent(api.document(moved, client.formatted(", 'tokenUrl': '" + other.url() + "/token'")), "{}");
    }

    @Test
    void aPersonLogsInAtTheDocumentsAddresses() throws Exception {
        api.behaviour = request -> switch (request.url().getPath()) {
            case "/authorize" ->
                Answer.status(302)
                        .with(
                                "Location",
                                request.parameter("redirect_uri") + "?code=c&state=" + request.parameter("state"));
            case "/token" -> token("token-1");
            case "/refresh" -> token("token-2");
            default -> Answer.status(request.header("Authorization").endsWith("token-2") ? 204 : 401);
        };
        Upstream up = api.document(
                OAUTH.formatted(
                        "{authorizationCode: {authorizationUrl: /authorize, tokenUrl: /token, refreshUrl: /refresh}}"),
                "'oauth': {'clientId': 'c'}");
        assertThat(api.sources.failure(up, "op", "{}")).hasMessageContaining("codemode auth up");
        up.account().orElseThrow().logIn(OAuthTest::visit);
        assertThat(api.sent(up, "{}").header("Authorization")).isEqualTo("Bearer token-2");
    }

    private static Answer token(String access) {
        return Answer.of(200, Map.of("access_token", access, "token_type", "Bearer", "refresh_token", "r"));
    }

    private Upstream secured(String security, String settings) throws IOException {
        return api.document(
                "paths: {/a: {get: {operationId: op, security: %s}}}\n%s".formatted(security, SCHEMES), settings);
    }
}
