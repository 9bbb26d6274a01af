package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class McpSourceTest {
    private static final int MAX_BYTES = 6_000_000;

    @TempDir
    Path folder;

    private ToolSource source;

    @AfterEach
    void close() {
        source.close();
    }

    @Test
    void allPagesAreListedAndOneBadToolHidesNoOther() {
        start(entry -> entry.put("readOnly", "wri*"));
        ToolSource.Listing listing = source.listing().join();
        assertThat(listing.instructions()).isEqualTo("For tests.");
        assertThat(listing.tools()).extracting(Tool::name).contains("add", "write", "odd_schema");
        assertThat(listing.tools())
                .filteredOn(tool -> tool.name().equals("write"))
                .allMatch(tool -> tool.traits().readOnly());
    }

    @Test
    void concurrentCallsEachGetTheirOwnAnswerInUtf8() {
        start(_ -> {});
        List<CompletableFuture<ToolResult>> calls = IntStream.range(0, 50)
                .mapToObj(n -> call("echo", "{\"n\":\"größe 世界 " + n + "\"}"))
                .toList();
        for (int n = 0; n < calls.size(); n++) {
            assertThat(calls.get(n).join().text()).isEqualTo("{\"n\":\"größe 世界 " + n + "\"}");
        }
    }

    @Test
    void noiseOnEitherStreamAndUnknownBlocksDoNoHarm() {
        start(_ -> {});
        assertThat(call("noisy", "{}").join().raw().at("/content/0/type").stringValue())
                .isEqualTo("hologram");
    }

    @Test
    void aLineOverTheLimitFailsOnlyItsOwnCall() {
        start(_ -> {});
        CompletableFuture<ToolResult> neighbour = call("sleep", "{\"ms\":200}");
        assertThat(failure(call("big", "{\"chars\":7000000}")).kind()).isEqualTo(Kind.TOO_LARGE);
        assertThat(call("big", "{\"chars\":5000000}").join().text()).hasSize(5_000_000);
        assertThat(neighbour.join().text()).contains("200");
    }

    @Test
    void aCrashFailsTheCallWithItsCauseAndTheNextCallRestartsTheServer() throws IOException {
        start(_ -> {});
        SourceException crash = failure(call("crash", "{}"));
        assertThat(crash.kind()).isEqualTo(Kind.LOST);
        assertThat(crash.getMessage()).contains("code 3", "out of luck");
        assertThat(call("echo", "{}").join().text()).isEqualTo("{}");
        assertThat(Files.readAllLines(folder.resolve("calls"))).hasSize(2);
    }

    @Test
    void aCallThatTimesOutOrIsCancelledIsCancelledUpstream() {
        start(entry -> entry.put("timeoutMs", 1000));
        assertThat(failure(call("sleep", "{\"ms\":600000}")).kind()).isEqualTo(Kind.TIMED_OUT);
        call("sleep", "{\"ms\":600000}").cancel(true);
        await().untilAsserted(() -> assertThat(Files.readAllLines(folder.resolve("calls")))
                .filteredOn(line -> line.contains("cancelled"))
                .hasSize(2));
    }

    @Test
    void aProtocolErrorIsARefusal() {
        start(_ -> {});
        assertThat(failure(call("missing", "{}")).kind()).isEqualTo(Kind.REFUSED);
    }

    @Test
    void aServerGetsOnlyItsOwnEnvironmentAndItsChildrenEndWithIt() throws IOException {
        start(entry -> entry.put("cwd", ".").withArrayProperty("args").add("--child"));
        JsonNode process = Json.parse(call("process", "{}").join().text());
        assertThat(process.path("env").propertyNames())
                .contains("PATH", "CALL_LOG")
                .doesNotContain("OTHER_SECRET");
        assertThat(process.path("cwd").stringValue())
                .isEqualTo(folder.toRealPath().toString());

        ProcessHandle child =
                ProcessHandle.of(process.path("child").longValue()).orElseThrow();
        source.close();
        // A process that has ended but is not yet reaped has no command.
        await().until(() -> child.info().command().isEmpty());
    }

    @Test
    void aMissingCommandIsNamed() {
        start(entry -> entry.put("command", "no-such-program"));
        assertThat(failure(source.listing())).hasMessageContaining("no-such-program was not found");
    }

    @Test
    void aSilentServerIsGivenUpOn() {
        start(entry ->
                entry.put("connectTimeoutMs", 300).withArrayProperty("args").add("--silent"));
        assertThat(failure(source.listing())).hasMessageContaining("connectTimeoutMs");
    }

    private void start(Consumer<ObjectNode> change) {
        ObjectNode config = Json.object();
        ObjectNode entry = config.putObject("mcpServers").putObject("up").put("command", "node");
        entry.putArray("args").add(System.getProperty("codemode.root") + "/fixtures/upstream.mjs");
        entry.putObject("env").put("CALL_LOG", folder.resolve("calls").toString());
        change.accept(entry);
        Map<String, String> environment = Map.of("PATH", System.getenv("PATH"), "OTHER_SECRET", "x");
        source = Upstreams.read(Section.root(config), folder, environment, MAX_BYTES)
                .sources()
                .getFirst();
    }

    private CompletableFuture<ToolResult> call(String tool, String arguments) {
        return source.call(new Tool(tool, "", Json.object(), null, Tool.Traits.UNMARKED), Json.parse(arguments));
    }

    private static SourceException failure(CompletableFuture<?> future) {
        return SourceException.from(catchThrowable(future::join));
    }
}
