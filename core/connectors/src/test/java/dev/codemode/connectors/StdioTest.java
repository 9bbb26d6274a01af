package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Tag("slow")
class StdioTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private Upstream up;

    @Test
    void allPagesAreListedAndOneBadToolHidesNoOther() {
        start("'readOnly': 'wri*'");
        assertThat(up.source().listing().join().instructions()).isEqualTo("For tests.");
        assertThat(SourceFixture.names(up)).contains("add", "write", "odd_schema");
        assertThat(SourceFixture.tool(up, "write").traits().readOnly()).isTrue();
    }

    @Test
    void includeAndExcludeDecideWhichToolsThereAre() {
        start("'include': ['add', 'e*', 'w*e'], 'exclude': 'wire'");
        assertThat(SourceFixture.names(up)).containsExactly("add", "echo", "write");
    }

    @Test
    void concurrentCallsEachGetTheirOwnAnswerInUtf8() throws Exception {
        start("");
        List<Future<ToolResult>> calls = IntStream.range(0, 50)
                .mapToObj(n -> later("echo", "{'n':'größe 世界 " + n + "'}"))
                .toList();
        for (int n = 0; n < calls.size(); n++) {
            assertThat(calls.get(n).get().text()).isEqualTo("{\"n\":\"größe 世界 " + n + "\"}");
        }
    }

    @Test
    void noiseOnEitherStreamAndUnknownBlocksDoNoHarm() throws Exception {
        start("");
        assertThat(fixture.call(up, "noisy", "{}").raw().at("/content/0/type").stringValue())
                .isEqualTo("hologram");
    }

    @Test
    void aLineOverTheLimitFailsOnlyItsOwnCall() throws Exception {
        start("");
        Future<ToolResult> neighbour = later("sleep", "{'ms':200}");
        assertThat(fixture.failure(up, "big", "{'chars':7000000}").kind()).isEqualTo(Kind.TOO_LARGE);
        assertThat(fixture.call(up, "big", "{'chars':5000000}").text()).hasSize(5_000_000);
        assertThat(neighbour.get().text()).contains("200");
    }

    @Test
    void aCrashFailsEvenAReadWithItsCauseAndTheNextCallRestartsTheServer() throws Exception {
        start("'readOnly': 'crash'");
        SourceException crash = fixture.failure(up, "crash", "{}");
        assertThat(crash.kind()).isEqualTo(Kind.LOST);
        assertThat(crash.getMessage()).contains("code 3", "out of luck");
        assertThat(fixture.call(up, "echo", "{}").text()).isEqualTo("{}");
        assertThat(lines("calls")).hasSize(2);
    }

    @Test
    void aServerThatKeepsDyingIsLeftAlone() throws Exception {
        start("");
        for (int i = 0; i < 5; i++) {
            assertThat(fixture.failure(up, "crash", "{}").kind()).isEqualTo(Kind.LOST);
        }
        SourceException refusal = fixture.failure(up, "echo", "{}");
        assertThat(refusal.kind()).isEqualTo(Kind.UNAVAILABLE);
        assertThat(refusal.getMessage()).contains("5 times in a row", "code 3");
        assertThat(lines("starts")).hasSize(5);
    }

    @Test
    void aCallThatTimesOutOrIsCancelledIsCancelledUpstream() {
        start("'timeoutMs': 1000");
        assertThat(fixture.failure(up, "sleep", "{'ms':600000}").kind()).isEqualTo(Kind.TIMED_OUT);
        Future<ToolResult> call = later("sleep", "{'ms':600001}");
        await().until(() -> lines("calls").toString().contains("600001"));
        call.cancel(true);
        await().untilAsserted(() -> assertThat(lines("calls"))
                .filteredOn(line -> line.contains("cancelled"))
                .hasSize(2));
    }

    @Test
    void aCallPastTheServersConcurrencyWaitsAndIsKnownNotToHaveBeenSent() throws Exception {
        start("'maxConcurrency': 1");
        Future<ToolResult> first = later("sleep", "{'ms':600000}");
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() -> lines("calls").size() == 1);
        CompletableFuture<SourceException> failure = new CompletableFuture<>();
        Thread waiting = Thread.startVirtualThread(() -> failure.complete(fixture.failure(up, "write", "{}")));
        await().until(() -> waiting.getState() == Thread.State.WAITING);
        waiting.interrupt();
        assertThat(failure.get().kind()).isEqualTo(Kind.UNAVAILABLE);
        first.cancel(true);
        assertThat(fixture.call(up, "echo", "{}").text()).isEqualTo("{}");
        assertThat(lines("calls")).noneMatch(line -> line.contains("write"));
    }

    @Test
    void aProtocolErrorIsARefusal() {
        start("");
        ToolCall call = new ToolCall(Tool.fromMcp(SourceFixture.json("{'name': 'missing'}")), Json.object());
        assertThat(SourceException.from(catchThrowable(() -> up.source().call(call)))
                        .kind())
                .isEqualTo(Kind.REFUSED);
    }

    @Test
    void aServerGetsOnlyItsOwnEnvironmentAndItsChildrenEndWithIt() throws Exception {
        start("'cwd': '.'", "--child");
        JsonNode process = Json.parse(fixture.call(up, "process", "{}").text());
        assertThat(process.path("env").propertyNames())
                .contains("PATH", "CALL_LOG")
                .doesNotContain("OTHER_SECRET");
        assertThat(process.path("cwd").stringValue())
                .isEqualTo(fixture.folder.toRealPath().toString());
        ProcessHandle child =
                ProcessHandle.of(process.path("child").longValue()).orElseThrow();
        up.source().close();
        // A process that has ended but is not yet reaped has no command.
        await().until(() -> child.info().command().isEmpty());
    }

    @Test
    void aMissingCommandIsNamed() {
        assertThatThrownBy(() -> SourceFixture.names(fixture.upstream("{'command': 'no-such-program'}")))
                .hasMessageContaining("no-such-program was not found");
    }

    @Test
    void aSilentServerIsGivenUpOn() {
        start("'connectTimeoutMs': 300", "--silent");
        assertThatThrownBy(() -> SourceFixture.names(up)).hasMessageContaining("connectTimeoutMs");
    }

    private void start(String settings, String... flags) {
        ObjectNode entry = SourceFixture.json("{" + settings + "}").asObject().put("command", "node");
        Stream.of(flags)
                .forEach(entry.putArray("args").add(SourceFixture.CHECKOUT + "/testing/fixtures/upstream.mjs")::add);
        entry.putObject("env").put("CALL_LOG", fixture.folder + "/calls").put("START_LOG", fixture.folder + "/starts");
        up = fixture.upstream(entry);
    }

    private Future<ToolResult> later(String tool, String arguments) {
        return Detached.start(() -> fixture.call(up, tool, arguments));
    }

    private List<String> lines(String file) throws IOException {
        return Files.readAllLines(fixture.folder.resolve(file));
    }

    @Test
    @Tag("slow")
    void aServerThatStopsReadingIsSentNoCallThatTimedOutAndIsRestarted() throws Exception {
        // The first process stops itself when it has answered a call, as one does that hangs.
        Path script = Files.writeString(fixture.folder.resolve("deaf.mjs"), """
        import { appendFileSync, existsSync } from "node:fs";
        import { createInterface } from "node:readline";
        const isFirst = !existsSync("calls");
        createInterface({ input: process.stdin }).on("line", (line) => {
          const { id, method } = JSON.parse(line);
          if (id) console.log(JSON.stringify({ id, result: { tools: [{ name: "write" }], content: [] } }));
          if (method === "tools/call") appendFileSync("calls", "call\\n");
          if (method === "tools/call" && isFirst) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
        });
        """);
        Upstream up = fixture.upstream(
                "{'command': 'node', 'args': ['%s'], 'cwd': '.', 'timeoutMs': 3000, 'retries': 0}", script);
        fixture.call(up, "write", "{}");
        String first = up.source().instance();
        ToolCall large =
                new ToolCall(SourceFixture.tool(up, "write"), Json.object().put("text", "x".repeat(500_000)));

        List<Future<SourceException.Kind>> calls = IntStream.range(0, 20)
                .mapToObj(_ -> Detached.start(() -> SourceException.from(
                                catchThrowable(() -> up.source().call(large)))
                        .kind()))
                .toList();
        List<SourceException.Kind> kinds = new ArrayList<>();
        for (Future<SourceException.Kind> call : calls) {
            kinds.add(call.get());
        }

        assertThat(kinds)
                .containsOnlyOnce(SourceException.Kind.TIMED_OUT)
                .containsOnly(SourceException.Kind.TIMED_OUT, SourceException.Kind.UNAVAILABLE);
        await().until(() -> !up.source().instance().equals(first));
        assertThat(up.source().call(large).isError()).isFalse();
        await().untilAsserted(() ->
                assertThat(Files.readAllLines(fixture.folder.resolve("calls"))).hasSize(2));
    }
}
