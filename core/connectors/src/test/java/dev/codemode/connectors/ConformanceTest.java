package dev.codemode.connectors;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.testing.Installed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The client and auth scenarios of the official conformance suite. */
@Tag("slow")
class ConformanceTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    @ParameterizedTest
    @ValueSource(strings = {"--suite all", "--suite all --spec-version 2026-07-28"})
    void everyScenarioPassesUnlessItIsListedWithAReason(String selection) throws Exception {
        Installed.requireNode22();
        Semaphore turns = new Semaphore(4);
        MockServer driver = fixture.mock(request -> {
            turns.acquire();
            try {
                return play(request.json());
            } finally {
                turns.release();
            }
        });
        List<String> command = new ArrayList<>(List.of(
                "node",
                "node_modules/@modelcontextprotocol/conformance/dist/index.js",
                "client",
                "--command",
                "node testing/conformance/relay.mjs " + driver.url(),
                "--expected-failures",
                "testing/conformance/client.yml",
                "--verbose",
                "--timeout",
                "120000"));
        command.addAll(List.of(selection.split(" ", -1)));
        Path log = fixture.folder.resolve("log");
        Process suite = new ProcessBuilder(command)
                .directory(SourceFixture.CHECKOUT.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();

        assertThat(suite.waitFor()).as(() -> failuresIn(ConfigFile.text(log))).isZero();
        assertThat(driver.seen).hasSizeGreaterThan(20);
    }

    /** The log begins with hundreds of lines about starting, which would push the cause out of a shortened report. */
    private static String failuresIn(String log) {
        return log.substring(Math.max(0, log.indexOf("=== SUITE SUMMARY")))
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("✓"))
                .collect(joining("\n"));
    }

    /** Does what a user would: calls the tools, and runs the login when the gateway asks for one. */
    private static MockServer.Answer play(JsonNode scenario) throws InterruptedException {
        try (SourceFixture own = new SourceFixture()) {
            own.client = new HelpfulClient("conformance");
            Upstream up = own.upstream(entryFor(scenario));
            for (int logins = 0; ; logins++) {
                try {
                    callTools(own, up, scenario.at("/context/toolCalls"));
                    return MockServer.Answer.status(200);
                } catch (SourceException e) {
                    if (logins == 2 || !e.getMessage().contains("codemode auth")) {
                        throw e;
                    }
                    up.account().orElseThrow().logIn(OAuthTest::visit);
                }
            }
        }
    }

    private static JsonNode entryFor(JsonNode scenario) {
        JsonNode context = scenario.path("context");
        ObjectNode oauth = Json.object()
                .put("clientMetadataUrl", "https://conformance-test.local/client-metadata.json")
                .set("clientId", context.get("client_id"))
                .set("clientSecret", context.get("client_secret"))
                .set("privateKey", context.get("private_key_pem"));
        if (Json.text(scenario.path("scenario")).contains("client-credentials")) {
            oauth.put("grant", "client_credentials");
        }
        // The suite starts a process for each scenario, all at once, which can stall a small machine for many seconds.
        return Json.object()
                .put("connectTimeoutMs", 400_000)
                .set("url", scenario.path("url"))
                .set("oauth", oauth);
    }

    private static void callTools(SourceFixture own, Upstream up, JsonNode given) throws InterruptedException {
        List<Tool> tools = Detached.await(up.source().listing()).tools();
        for (JsonNode call : given) {
            up.source()
                    .call(new ToolCall(
                            SourceFixture.tool(up, call.path("name").stringValue()), call.path("arguments")));
        }
        for (Tool tool : given.isEmpty() ? tools : List.<Tool>of()) {
            JsonNode arguments = switch (tool.name()) {
                case "json_schema_echo" ->
                    Json.object()
                            .set(
                                    "schema",
                                    SourceFixture.tool(up, "json_schema_2020_12_tool")
                                            .inputSchema());
                case "read_resource" ->
                    Json.object()
                            .set(
                                    "uri",
                                    own.call(up, "list_resources", "{}").raw().at("/structuredContent/0/uri"));
                case "get_prompt" ->
                    Json.object()
                            .set(
                                    "name",
                                    own.call(up, "list_prompts", "{}").raw().at("/structuredContent/0/name"));
                default -> SourceFixture.json("{'a': 2, 'b': 3, 'region': 'us-west1'}");
            };
            up.source().call(new ToolCall(tool, arguments, own.client, () -> {}));
        }
    }
}
