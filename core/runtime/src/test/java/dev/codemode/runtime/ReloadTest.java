package dev.codemode.runtime;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class ReloadTest {
    private static final String UPSTREAM = "{\"command\": \"node\", \"args\": [%s], \"env\": {\"MARK\": \"%%s\"}}"
            .formatted(Json.quote(System.getProperty("codemode.root") + "/testing/fixtures/upstream.mjs"));

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @Test
    void anEditTakesEffectAndLeavesUnchangedServersRunning() throws IOException {
        GATEWAY.configure(servers("a", "1", "b", "1"), "{}");
        String kept = GATEWAY.result("(await a.process()).pid");
        ProcessHandle replaced = ProcessHandle.of(Long.parseLong(GATEWAY.result("(await b.process()).pid")))
                .orElseThrow();

        GATEWAY.configure(
                servers("a", "1", "b", "2", "c", "3"),
                "{\"policy\": [{\"match\": \"up.write\", \"action\": \"deny\"}]}");

        assertThat(GATEWAY.result("(await a.process()).pid")).isEqualTo(kept);
        assertThat(GATEWAY.result("(await b.process()).env.MARK + (await c.process()).env.MARK"))
                .isEqualTo("\"23\"");
        assertThat(GATEWAY.run("up.write()").errorCode()).contains(ErrorCode.DENIED);
        await().until(() -> !replaced.isAlive());
    }

    @Test
    void aRunKeepsTheServersAndWorkersThatItBeganWith() throws Exception {
        GATEWAY.configure(servers("a", "old"), "{}");
        CompletableFuture<ToolResult> held = new CompletableFuture<>();
        GATEWAY.up.answerNext(held);
        Future<String> run = Detached.start(
                () -> GATEWAY.result("await a.echo(); await up.read(); return (await a.process()).env.MARK"));
        await().atMost(Duration.ofMinutes(1)).until(() -> !GATEWAY.up.received().isEmpty());

        GATEWAY.configure("{}", "{\"limits\": {\"maxCalls\": 1}}");
        assertThat(GATEWAY.result("listServers()")).isEqualTo("[\"up\"]");
        held.complete(ToolResult.ofText("go on"));

        assertThat(run.get()).isEqualTo("\"old\"");
        assertThat(GATEWAY.run("await up.read(); await up.read()").errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);
    }

    @Test
    void aBrokenEditLiftsNoRuleAndIsMentioned() throws IOException {
        GATEWAY.configure("{}", "{\"policy\": [{\"match\": \"up.write\", \"action\": \"deny\"}]}");
        GATEWAY.result("1");
        for (String broken : List.of("", "{\"codemode\": {\"polcy\": []}}")) {
            Files.writeString(GATEWAY.home.resolve("config.json"), broken);
            assertThat(GATEWAY.run("up.write()").errorCode()).contains(ErrorCode.DENIED);
        }
        assertThat(GATEWAY.run("1").warnings()).singleElement().asString().contains("codemode validate");
        GATEWAY.configure("{}", "{}");
        assertThat(GATEWAY.run("up.write()").warnings()).isEmpty();
    }

    @Test
    void installNeedsAPersonWhateverThePolicySays() throws Exception {
        GATEWAY.configure("{}", "{}");
        assertThat(GATEWAY.codemode().agentTools().has("install")).isFalse();
        GATEWAY.configure("{}", "{\"expose\": [\"install\"], \"policy\": [{\"match\": \"*\", \"action\": \"allow\"}]}");
        String request = "{\"name\": \"fresh\", " + UPSTREAM.formatted("new").substring(1);

        JsonNode paused = Json.parse(GATEWAY.callTool("install", request).text());
        assertThat(paused.at("/error/code").stringValue()).isEqualTo("APPROVAL_REQUIRED");
        assertThat(GATEWAY.run("installer.install(" + request + ")").errorCode())
                .contains(ErrorCode.APPROVAL_REQUIRED);
        assertThat(GATEWAY.home.resolve("config.json")).content().doesNotContain("fresh");

        GATEWAY.codemode().runs().approve(paused.path("run").stringValue());
        TestGateway.result(GATEWAY.run(RunRequest.resuming(paused.path("run").stringValue())));
        assertThat(GATEWAY.result("(await fresh.process()).env.MARK")).isEqualTo("\"new\"");
        assertThat(GATEWAY.callTool("install", "{\"name\": \"x\", \"command\": \"x\", \"readOnly\": \"*\"}")
                        .text())
                .contains("INVALID_ARGUMENTS");
    }

    private static String servers(String... namesAndMarks) {
        return IntStream.range(0, namesAndMarks.length / 2)
                .mapToObj(i -> Json.quote(namesAndMarks[2 * i]) + ": " + UPSTREAM.formatted(namesAndMarks[2 * i + 1]))
                .collect(joining(", ", "{", "}"));
    }
}
