package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenApiServersTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String SECRETS = "'headers': {'X-Key': 'secret'}, 'query': {'key': 'secret'}";

    @Test
    void anOperationGoesToItsOwnServerAndCredentialsStayWithTheirs() throws Exception {
        MockServer other = api.sources.mock(_ -> Answer.status(204));
        api.write("api.yaml", twoServers(other));
        Upstream up = api.sources.upstream("{'openapi': 'api.yaml', " + SECRETS + "}");
        assertThat(api.sent(up, "near", "{}").url()).hasToString("/v2/near?key=secret");
        api.sources.call(up, "far", "{}");
        assertThat(other.seen.getFirst().url() + other.seen.getFirst().header("X-Key"))
                .isEqualTo("/up/far");
        assertThat(up.source().warnings()).singleElement().asString().contains(other.url(), "get no credentials");
    }

    @Test
    void withABaseUrlAnotherOriginIsReachedOnlyIfItIsListed() throws Exception {
        MockServer other = api.sources.mock(_ -> Answer.status(204));
        Upstream up = api.document(twoServers(other), SECRETS);
        assertThat(api.sent(up, "far", "{}").url()).hasPath("/far");
        assertThat(other.seen).isEmpty();
        assertThat(up.source().warnings()).singleElement().asString().contains("are sent to baseUrl", "apiOrigins");

        api.sources.call(
                api.document(twoServers(other), SECRETS + ", 'apiOrigins': ['" + other.url() + "']"), "far", "{}");
        assertThat(other.seen.getFirst().url() + " " + other.seen.getFirst().header("X-Key"))
                .isEqualTo("/up/far?key=secret secret");
    }

    @ParameterizedTest
    @CsvSource({
        "/proxy/v1, http://127.0.0.1:9/v2, /proxy/v2/a",
        "/proxy, http://127.0.0.1:9/v1/more, /proxy/more/a",
        "/proxy, http://127.0.0.1:9/v1, /proxy/a",
        "/v1, /v2, /v2/a"
    })
    void aServerOnTheDocumentsOriginMovesWithTheBaseUrl(String base, String own, String expected) throws Exception {
        api.write("api.yaml", """
                openapi: 3.0.3
                servers: [{url: 'http://127.0.0.1:9/v1'}]
                paths: {/a: {get: {operationId: op, servers: [{url: '%s'}]}}}""".formatted(own));
        Upstream up = api.sources.upstream("{'openapi': 'api.yaml', 'baseUrl': '%s'}", api.server.url() + base);
        assertThat(api.sent(up, "{}").url()).hasToString(expected);
    }

    @Test
    void aDocumentsHostAndItsApiDoNotGetEachOthersSecrets() throws Exception {
        MockServer host = api.sources.mock(_ -> new Answer(200, twoServers(api.server), Map.of()));
        Upstream up = api.sources.upstream(
                "{'openapi': '%s/api.yaml', " + SECRETS + "}", host.url().replace("//", "//reader:password@"));
        Seen request = api.sent(up, "near", "{}");
        assertThat(request.header("X-Key") + request.header("Authorization")).isEqualTo("secret");
        assertThat(host.seen).singleElement().satisfies(fetch -> {
            assertThat(fetch.header("X-Key")).isEmpty();
            assertThat(fetch.header("Authorization")).startsWith("Basic ");
        });
    }

    private String twoServers(MockServer other) {
        return """
                openapi: 3.0.3
                servers: [{url: '%s/v1'}]
                paths:
                  /near: {servers: [{url: '%s/{v}', variables: {v: {default: v2}}}], get: {operationId: near}}
                  /far: {servers: [{url: /unused}], get: {operationId: far, servers: [{url: '%s/up'}]}}
                """.formatted(api.server.url(), api.server.url(), other.url());
    }
}
