package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RemoteFaultsTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    @ParameterizedTest
    @ValueSource(ints = {200, 400, 404, 405, 500, 0})
    void whateverAnOlderServerMakesOfTheProbeItIsGreeted(int status) throws Exception {
        MockServer server = fixture.mock(request -> request.body().contains("server/discover") && status != 200
                ? Answer.status(status)
                : MockServer.mcp(request));
        assertThat(fixture.call(at(server), "read", "{}").text()).isEqualTo("done");
        assertThat(server.seen)
                .filteredOn(request -> request.body().contains("tools/"))
                .allMatch(request -> request.header("MCP-Protocol-Version").equals("2025-03-26"));
    }

    @Test
    @Tag("slow")
    void aModernServerThatSleepsThroughTheProbeIsAskedAgain() throws Exception {
        CountDownLatch greeted = new CountDownLatch(1);
        MockServer server = fixture.mock(request -> {
            JsonNode id = request.json().path("id");
            if (Rpc.method(request.json()).equals("initialize")) {
                greeted.countDown();
                return Answer.of(400, Rpc.error(id, new RpcException(RpcException.UNSUPPORTED_REVISION, "no")));
            }
            greeted.await();
            return request.body().contains("server/discover")
                    ? Answer.of(200, Rpc.result(id, SourceFixture.json("{'supportedVersions': ['2026-07-28']}")))
                    : MockServer.mcp(request);
        });

        assertThat(fixture.call(at(server), "read", "{}").text()).isEqualTo("done");
        assertThat(server.seen.getLast().header("MCP-Protocol-Version")).isEqualTo("2026-07-28");
    }

    @Test
    void noCallOvertakesTheStreamOnWhichTheServerWouldAskAboutIt() throws Exception {
        CountDownLatch called = new CountDownLatch(1);
        CompletableFuture<Boolean> wasOvertaken = new CompletableFuture<>();
        MockServer server = fixture.mock(request -> {
            if (request.method().equals("GET")) {
                wasOvertaken.complete(called.await(500, TimeUnit.MILLISECONDS));
                return new Answer(200, ": open\n\n", Map.of("Content-Type", "text/event-stream"));
            }
            if (request.body().contains("tools/call")) {
                called.countDown();
            }
            return MockServer.mcp(request);
        });

        fixture.call(fixture.upstream("{'url': '%s', 'connectTimeoutMs': 600000}", server.url()), "write", "{}");

        assertThat(wasOvertaken.get()).isFalse();
    }

    @Test
    void aServerWhoseStreamSendsNoHeadersIsCalledAllTheSame() throws Exception {
        CountDownLatch called = new CountDownLatch(1);
        MockServer server = fixture.mock(request -> {
            if (request.method().equals("GET")) {
                called.await();
            }
            return MockServer.mcp(request);
        });

        assertThat(fixture.call(at(server), "write", "{}").text()).isEqualTo("done");
        called.countDown();
    }

    @Test
    void aServerOfAnUnknownRevisionIsNotGreetedInAnOlderOne() throws Exception {
        MockServer server = fixture.mock(_ -> Answer.of(
                400,
                SourceFixture.json(
                        "{'error': {'code': -32022, 'message': 'no', 'data': {'supported': ['2031-01-01']}}}")));
        assertThatThrownBy(() -> SourceFixture.names(at(server))).hasMessageContaining("only 2031-01-01");
        assertThat(server.count("initialize")).isZero();
    }

    @Test
    void aForgottenSessionIsMadeAnewAndTheWriteIsCarriedOutOnce() throws Exception {
        AtomicInteger session = new AtomicInteger(1);
        AtomicInteger writes = new AtomicInteger();
        MockServer server = fixture.mock(request -> {
            if (!request.header("Mcp-Session-Id").matches("|s" + session.get())) {
                return Answer.status(404);
            }
            writes.addAndGet(request.body().contains("tools/call") ? 1 : 0);
            return MockServer.mcp(request).with("Mcp-Session-Id", "s" + session.get());
        });
        Upstream up = at(server);
        fixture.call(up, "write", "{}");
        session.incrementAndGet();

        assertThat(fixture.call(up, "write", "{}").text()).isEqualTo("done");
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
        MockServer server = fixture.mock(request -> request.body().contains("tools/call") && failNext.getAndSet(false)
                ? Answer.status(status)
                : MockServer.mcp(request));
        Upstream up = at(server);

        failNext.set(true);
        assertThat(fixture.call(up, "read", "{}").text()).isEqualTo("done");
        failNext.set(true);
        assertThat(fixture.failure(up, "write", "{}").kind()).isEqualTo(status == 429 ? Kind.REFUSED : Kind.LOST);
        assertThat(server.count("\"write\"")).isOne();

        failNext.set(true);
        assertThat(fixture.call(fixture.upstream("{'url': '%s', 'idempotent': 'write'}", server.url()), "write", "{}")
                        .text())
                .isEqualTo("done");
    }

    @Test
    void aServerThatIsDownIsNamedWithoutItsKey() throws Exception {
        MockServer server = fixture.mock(MockServer::mcp);
        Upstream up = fixture.upstream("{'url': '%s/mcp?api_key=hidden-key'}", server.url());
        fixture.call(up, "read", "{}");
        server.close();
        await().untilAsserted(() -> assertThat(fixture.failure(up, "read", "{}"))
                .hasMessage("cannot connect to %s: the connection was refused", server.url()));
        assertThat(fixture.secrets).containsValue("hidden-key");
    }

    @Test
    void toolsThatChangeUnannouncedAreFoundByPolling() throws Exception {
        AtomicReference<String> name = new AtomicReference<>("write");
        MockServer server = fixture.mock(request -> {
            Answer usual = MockServer.mcp(request);
            return new Answer(usual.status(), usual.body().replace("write", name.get()), usual.headers());
        });
        Upstream up = fixture.upstream("{'url': '%s', 'pollMs': 50}", server.url());
        assertThat(SourceFixture.names(up)).contains("write");
        name.set("newer");
        await().until(() -> SourceFixture.names(up).equals(List.of("read", "newer")));
    }

    @Test
    void aRedirectIsFollowedOnlyWithinTheServer() throws Exception {
        MockServer elsewhere = fixture.mock(MockServer::mcp);
        MockServer server = fixture.mock(request -> switch (request.url().getPath()) {
            case "/near" -> Answer.status(307).with("Location", "/near/");
            case "/far" -> Answer.status(307).with("Location", elsewhere.url());
            default -> MockServer.mcp(request);
        });
        assertThat(SourceFixture.names(fixture.upstream("{'url': '%s/near'}", server.url())))
                .contains("read");
        assertThatThrownBy(() -> SourceFixture.names(fixture.upstream("{'url': '%s/far'}", server.url())))
                .hasMessageContaining("not followed");
        assertThat(elsewhere.seen).isEmpty();
    }

    @Test
    void anEventOverTheLimitFailsItsCall() throws Exception {
        MockServer server = fixture.mock(request -> request.body().contains("tools/call")
                ? new Answer(
                        200,
                        "data: {\"result\":\"" + "x".repeat(SourceFixture.MAX_BYTES) + "\"}\r\n\r\n",
                        Map.of("Content-Type", "text/event-stream"))
                : MockServer.mcp(request));
        assertThat(fixture.failure(at(server), "read", "{}").kind()).isEqualTo(Kind.TOO_LARGE);
    }

    private Upstream at(MockServer server) {
        return fixture.upstream("{'url': '%s/mcp'}", server.url());
    }
}
