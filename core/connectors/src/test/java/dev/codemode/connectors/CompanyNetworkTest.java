package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.connectors.http.internal.Passwords;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code intranet.test} and {@code mcp_docs} are loopback here, and only a proxy knows {@code outside.test}. */
class CompanyNetworkTest {
    private static SSLContext tls;
    private static Path authority;

    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    @BeforeAll
    static void makeCertificate(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("keys.p12");
        String keytool = System.getProperty("java.home") + "/bin/keytool";
        assertThat(new ProcessBuilder(
                                keytool,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-alias",
                                "a",
                                "-dname",
                                "CN=company",
                                "-ext",
                                "san=dns:intranet.test,dns:outside.test",
                                "-storepass",
                                "unused",
                                "-keystore",
                                file.toString())
                        .start()
                        .waitFor())
                .isZero();
        KeyStore keys = KeyStore.getInstance(file.toFile(), "unused".toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
        managers.init(keys, "unused".toCharArray());
        tls = SSLContext.getInstance("TLS");
        tls.init(managers.getKeyManagers(), null, null);
        authority = Files.writeString(
                folder.resolve("company.pem"),
                "# The company's\n-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                        .formatted(Base64.getMimeEncoder()
                                .encodeToString(keys.getCertificate("a").getEncoded())));
    }

    @Test
    void aHostMayHaveAnUnderscore() throws Exception {
        MockServer server = fixture.mock(MockServer::mcp);

        assertThat(write("http://ada:pass%40word@mcp_docs:" + server.port() + "/mcp?x=%2F"))
                .isEqualTo("done");
        assertThat(server.seen.getLast().header("Host")).isEqualTo("mcp_docs:" + server.port());
        assertThat(server.seen.getLast().url()).hasToString("/mcp?x=%2F");
        assertThat(server.seen.getLast().header("Authorization")).isEqualTo(Passwords.basic("ada:pass@word"));
    }

    @ParameterizedTest
    @CsvSource({
        "HTTP_PROXY, http://, http, POST",
        "http_proxy, '', http, POST",
        "HTTPS_PROXY, http://, https, CONNECT",
        "ALL_PROXY, socks5h://, https, SOCKS"
    })
    void aProxyIsUsedAndLooksTheHostUp(String variable, String proxyScheme, String scheme, String method)
            throws Exception {
        MockProxy proxy = fixture.proxy("ada:proxy pass");
        MockServer server = scheme.equals("https") ? fixture.mock(tls, MockServer::mcp) : fixture.mock(MockServer::mcp);
        fixture.environment.put(variable, proxyScheme + "ada:proxy%20pass@" + proxy.address());
        fixture.environment.put("SSL_CERT_FILE", authority.toString());

        assertThat(write(scheme + "://outside.test:" + server.port())).isEqualTo("done");
        assertThat(proxy.asked).contains(method + " outside.test");
        assertThat(fixture.secrets).containsValue("proxy%20pass");
        assertThat(server.seen)
                .noneMatch(
                        request -> scheme.equals("https") && request.headers().containsKey("Proxy-Authorization"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "intranet.test | *                    | false",
                "intranet.test | a.b, .TEST           | false",
                "intranet.test | *.test               | false",
                "intranet.test | intranet.test:PORT   | false",
                "intranet.test | intranet.test:1      | true",
                "intranet.test | net.test             | true",
                "10.1.2.3      | 10.2.0.0/16,::1/x    | true",
                "127.0.0.1     | other.test           | false",
                "localhost     | other.test           | false"
            })
    void noProxyAndThisMachineAreReachedDirectly(String host, String exempt, boolean isProxied) throws Exception {
        MockProxy proxy = fixture.proxy("");
        MockServer server = fixture.mock(MockServer::mcp);
        fixture.environment.putAll(
                Map.of("HTTP_PROXY", proxy.address(), "NO_PROXY", exempt.replace("PORT", "" + server.port())));

        assertThat(write("http://" + host + ":" + server.port())).isEqualTo("done");
        assertThat(!proxy.asked.isEmpty()).isEqualTo(isProxied);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "https"})
    void aProxyThatRefusesHasSentNothingAndIsNamed(String scheme) throws Exception {
        MockProxy proxy = fixture.proxy("ada:right");
        fixture.environment.put("ALL_PROXY", "http://ada:mistaken@" + proxy.address());

        assertThatThrownBy(() -> write(scheme + "://outside.test:1"))
                .hasMessageContainingAll("through the proxy http://" + proxy.address(), "407")
                .hasMessageNotContaining("mistaken");
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "https"})
    void aProxyThatRefusesWith401IsNotTakenForAServerThatWantsALogin(String scheme) throws Exception {
        MockProxy proxy = fixture.proxy("ada:right");
        proxy.refusal = "401 Unauthorized\r\nServer: tinyproxy/1.11.1\r\nWWW-Authenticate: Basic realm=\"Tinyproxy\"";
        fixture.environment.put("ALL_PROXY", "http://ada:mistaken@" + proxy.address());

        assertThatThrownBy(() -> write(scheme + "://outside.test:1"))
                .hasMessageContaining("the proxy answered HTTP 401. Put a user and password");
    }

    @Test
    void anEntryCanHaveAProxyOfItsOwnAndItsLoginGoesThroughItToo() throws Exception {
        MockProxy proxy = fixture.proxy("");
        MockServer server = fixture.mock(
                tls,
                request -> request.url().getPath().equals("/token")
                        ? MockServer.Answer.of(200, Map.of("access_token", "granted"))
                        : request.header("Authorization").equals("Bearer granted")
                                ? MockServer.mcp(request)
                                : MockServer.Answer.status(401));
        fixture.environment.put("https_proxy", "not an address");
        Upstream up = fixture.upstream(
                "{'url': '%s/mcp', 'env': {'HTTPS_PROXY': '%s', 'SSL_CERT_DIR': '%s'}, 'oauth': {'grant': 'client_credentials', 'clientId': 'a', 'clientSecret': 'b', 'tokenUrl': '%1$s/token'}}",
                "https://outside.test:" + server.port(), proxy.address(), authority.getParent());

        assertThat(fixture.call(up, "write", "{}").text()).isEqualTo("done");
        assertThatThrownBy(() -> write("https://outside.test")).hasMessageContaining("https_proxy must be like");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE"})
    void aPrivateAuthorityIsTrustedOnceAVariableNamesIt(String variable) throws Exception {
        MockServer server = fixture.mock(tls, MockServer::mcp);
        String url = "https://intranet.test:" + server.port();
        assertThatThrownBy(() -> write(url)).hasMessageContaining("PEM file in SSL_CERT_FILE");
        fixture.environment.put(variable, "missing.pem");
        assertThatThrownBy(() -> write(url))
                .hasMessageContaining("No certificate could be read from " + variable + "=missing.pem");

        fixture.environment.put(variable, authority.toString());

        assertThat(write(url)).isEqualTo("done");
        assertThatThrownBy(() -> write("https://localhost:" + server.port()))
                .hasMessageContaining("no secure connection");
        assertThat(server.count("tools/call")).isOne();
    }

    @Test
    void aChildGetsTheNetworksVariablesAndThoseThatAreNamed() throws Exception {
        fixture.environment.putAll(Map.of(
                "HTTPS_PROXY",
                "p",
                "no_proxy",
                "n",
                "NODE_EXTRA_CA_CERTS",
                "c",
                "AWS_REGION",
                "r",
                "AWS_TOKEN",
                "kept-secret",
                "DISPLAY",
                ":0"));
        Upstream up = fixture.read("config.json", """
                {"mcpServers": {"up": {"passEnv": "AWS_*", "commands": {"env": {"command": ["env"]}}}}, "codemode": {"passEnv": ["DISPLAY"]}}
                """).getFirst();

        assertThat(fixture.call(up, "env", "{}").text().lines())
                .contains("HTTPS_PROXY=p", "no_proxy=n", "NODE_EXTRA_CA_CERTS=c", "AWS_REGION=r", "DISPLAY=:0")
                .noneMatch(line -> line.startsWith("OTHER_SECRET"));
        assertThat(fixture.secrets).containsValue("kept-secret");
    }

    private String write(String url) throws InterruptedException {
        return fixture.call(fixture.upstream("{'url': '%s', 'retries': 0}", url), "write", "{}")
                .text();
    }
}
