package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.MockServer.Answer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemoteFaultsTest {
    @RegisterExtension
    final Lab lab = new Lab();

    @ParameterizedTest
    @ValueSource(ints = {200, 400, 404, 405, 500, 0})
    void whateverAnOlderServerMakesOfTheProbeItIsGreeted(int status) throws Exception {
        MockServer server = lab.mock(request -> request.body().contains("server/discover") && status != 200
                ? Answer.status(status)
                : MockServer.mcp(request));
        assertThat(lab.call(at(server), "read", "{}").text()).isEqualTo("done");
        assertThat(server.seen)
                .filteredOn(request -> request.body().contains("tools/"))
                .allMatch(request -> request.header("MCP-Protocol-Version").equals("2025-03-26"));
    }

    @Test
    void aServerOfAnUnknownRevisionIsNotGreetedInAnOlderOne() throws Exception {
        MockServer server = lab.mock(_ -> Answer.of(
                400, Lab.json("{'error': {'code': -32022, 'message': 'no', 'data': {'supported': ['2031-01-01']}}}")));
        assertThatThrownBy(() -> Lab.names(at(server))).hasMessageContaining("only 2031-01-01");
        assertThat(server.count("initialize")).isZero();
    }

    @Test
    void aForgottenSessionIsMadeAnewAndTheWriteIsCarriedOutOnce() throws Exception {
        AtomicInteger session = new AtomicInteger(1);
        AtomicInteger writes = new AtomicInteger();
        MockServer server = lab.mock(request -> {
            if (!request.header("Mcp-Session-Id").matches("|s" + session.get())) {
                return Answer.status(404);
            }
            writes.addAndGet(request.body().contains("tools/call") ? 1 : 0);
            return MockServer.mcp(request).with("Mcp-Session-Id", "s" + session.get());
        });
        Upstream up = at(server);
        lab.call(up, "write", "{}");
        session.incrementAndGet();

        assertThat(lab.call(up, "write", "{}").text()).isEqualTo("done");
        assertThat(writes).hasValue(2);
        up.source().close();
        assertThat(server.seen)
                .anyMatch(request -> request.method().equals("DELETE")
                        && request.header("Mcp-Session-Id").equals("s2"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 429, 502, 503})
    void onlyWhatIsSafeToRepeatIsSentAgain(int status) throws Exception {
        AtomicBoolean failNext = new AtomicBoolean();
        MockServer server = lab.mock(request -> request.body().contains("tools/call") && failNext.getAndSet(false)
                ? Answer.status(status)
                : MockServer.mcp(request));
        Upstream up = at(server);

        failNext.set(true);
        assertThat(lab.call(up, "read", "{}").text()).isEqualTo("done");
        failNext.set(true);
        assertThat(lab.failure(up, "write", "{}").kind()).isEqualTo(status == 429 ? Kind.REFUSED : Kind.LOST);
        assertThat(server.count("\"write\"")).isOne();

        failNext.set(true);
        assertThat(lab.call(lab.upstream("{'url': '%s', 'idempotent': 'write'}", server.url()), "write", "{}")
                        .text())
                .isEqualTo("done");
    }

    @Test
    void aServerThatIsDownIsNamedWithoutItsKey() throws Exception {
        MockServer server = lab.mock(MockServer::mcp);
        Upstream up = lab.upstream("{'url': '%s/mcp?api_key=hidden-key'}", server.url());
        lab.call(up, "read", "{}");
        server.close();
        await().untilAsserted(() -> assertThat(lab.failure(up, "read", "{}"))
                .hasMessage("cannot connect to %s: the connection was refused", server.url()));
        assertThat(lab.secrets).containsValue("hidden-key");
    }

    @Test
    void toolsThatChangeUnannouncedAreFoundByPolling() throws Exception {
        AtomicReference<String> name = new AtomicReference<>("write");
        MockServer server = lab.mock(request -> {
            Answer usual = MockServer.mcp(request);
            return new Answer(usual.status(), usual.body().replace("write", name.get()), usual.headers());
        });
        Upstream up = lab.upstream("{'url': '%s', 'pollMs': 50}", server.url());
        assertThat(Lab.names(up)).contains("write");
        name.set("newer");
        await().until(() -> Lab.names(up).equals(List.of("read", "newer")));
    }

    @Test
    void aRedirectIsFollowedOnlyWithinTheServer() throws Exception {
        MockServer elsewhere = lab.mock(MockServer::mcp);
        MockServer server = lab.mock(request -> switch (request.url().getPath()) {
            case "/near" -> Answer.status(307).with("Location", "/near/");
            case "/far" -> Answer.status(307).with("Location", elsewhere.url());
            default -> MockServer.mcp(request);
        });
        assertThat(Lab.names(lab.upstream("{'url': '%s/near'}", server.url()))).contains("read");
        assertThatThrownBy(() -> Lab.names(lab.upstream("{'url': '%s/far'}", server.url())))
                .hasMessageContaining("not followed");
        assertThat(elsewhere.seen).isEmpty();
    }

    @Test
    void anEventOverTheLimitFailsItsCall() throws Exception {
        MockServer server = lab.mock(request -> request.body().contains("tools/call")
                ? new Answer(
                        200,
                        "data: {\"result\":\"" + "x".repeat(Lab.MAX_BYTES) + "\"}\r\n\r\n",
                        Map.of("Content-Type", "text/event-stream"))
                : MockServer.mcp(request));
        assertThat(lab.failure(at(server), "read", "{}").kind()).isEqualTo(Kind.TOO_LARGE);
    }

    private Upstream at(MockServer server) {
        return lab.upstream("{'url': '%s/mcp'}", server.url());
    }
}
