package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Web;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The names here are only ever the values of headers, on a connection to loopback. */
class HostAndOriginTest {
    @AutoClose
    private static final TestHost SERVER = new TestHost("""
            {"http": {"url": "https://team.example.com", "allowedHosts": ["inner.example.com"],
                      "allowedOrigins": ["https://portal.example.com:8443/any/page"]}}
            """);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost",
                "127.0.0.1:9",
                "[::1]:9",
                "team.example.com",
                "inner.example.com:80",
                "INNER.example.com"
            })
    void loopbackAndTheConfiguredNamesAreTheServersOwn(String host) throws IOException {
        assertThat(getWith("Host: " + host)).startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"other.example.com", "localhost.example.com", "127.0.0.1.example.com", "sub.team.example.com"})
    void anyOtherHostIsRefusedWithTheSettingsThatWouldAllowIt(String host) throws IOException {
        assertThat(getWith("Host: " + host))
                .startsWith("HTTP/1.1 403")
                .endsWith("The Host is foreign. If it is this server's, set http.url or http.allowedHosts\"}");
    }

    @Test
    void aRequestWithoutAHostIsRefused() throws IOException {
        assertThat(SERVER.stranger().sendRaw("GET /me HTTP/1.0\n\n")).contains(" 403 ", "The Host is foreign");
    }

    @Test
    void theServersOwnPagesAndTheAllowedOriginsGetInButNoCorsHeader() {
        Web web = SERVER.stranger();
        for (String origin : new String[] {web.url(), "https://team.example.com", "https://portal.example.com:8443"}) {
            Web.Answer answer = web.get("/me", "Origin", origin);
            assertThat(answer.status()).as(origin).isEqualTo(200);
            assertThat(answer.header("Access-Control-Allow-Origin")).isEmpty();
        }
    }

    @Test
    void behindAProxyThatEndsTlsThePagesSchemeMayDiffer() throws IOException {
        assertThat(getWith("Host: inner.example.com\nOrigin: https://inner.example.com"))
                .startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://other.example.com",
                "null",
                "http://127.0.0.1:1",
                "http://team.example.com",
                "https://portal.example.com",
                "https://inner.example.com"
            })
    void anyOtherOriginIsRefusedEvenWhereNoTokenIsNeeded(String origin) {
        assertThat(SERVER.stranger().get("/healthz", "Origin", origin).refusal())
                .isEqualTo("403 The Origin is foreign, and not among http.allowedOrigins");
    }

    private static String getWith(String headers) throws IOException {
        return SERVER.stranger().sendRaw("GET /me HTTP/1.1\nConnection: close\n" + headers + "\n\n");
    }
}
