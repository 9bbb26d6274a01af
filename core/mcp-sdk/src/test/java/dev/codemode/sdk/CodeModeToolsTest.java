package dev.codemode.sdk;

import static dev.codemode.sdk.Shop.replyIn;
import static dev.codemode.sdk.Shop.script;
import static dev.codemode.sdk.TestGateway.CODEMODE;
import static dev.codemode.sdk.TestGateway.SERVERS;
import static dev.codemode.sdk.TestGateway.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@Tag("slow")
@ExtendWith(TestGateway.class)
class CodeModeToolsTest {
    private static final CodeModeTools TOOLS = CodeModeTools.of(CODEMODE);
    private static McpSyncServer server;

    @BeforeAll
    static void serve() throws InterruptedException {
        server = SERVERS.streamable(
                "/code",
                Stream.concat(SHOP.tools().stream().limit(1), TOOLS.specifications().stream())
                        .toList());
    }

    @Test
    void aHandlerReachesTheAgentsClientAndItsRequestsContext() {
        List<Double> progress = new CopyOnWriteArrayList<>();
        try (McpSyncClient agent = SERVERS.clientOf("/code")
                .elicitation(_ -> accept(Map.of("name", "Ada")))
                .progressConsumer(report -> progress.add(report.progress()))
                .build()) {
            McpSchema.CallToolRequest request = McpSchema.CallToolRequest.builder("execute_code")
                    .arguments(Map.of("code", "[await own.greet(), await own.tenant()]"))
                    .progressToken("p")
                    .build();

            assertThat(replyIn(agent.callTool(request)).path("result"))
                    .hasToString("[{\"name\":\"Ada\"},{\"tenant\":\"north\"}]");
            await().untilAsserted(() -> assertThat(progress).containsExactly(1.0));
        }
    }

    @Test
    void aRuleThatAsksUsesTheClientsDialogOrPauses() {
        try (McpSyncClient withDialog = SERVERS.clientOf("/code")
                        .elicitation(_ -> accept(Map.of()))
                        .build();
                McpSyncClient without = SERVERS.clientOf("/code").build()) {
            assertThat(replyIn(without.callTool(script("own.order({id: 'gold'})")))
                            .at("/error/code")
                            .stringValue())
                    .isEqualTo("APPROVAL_REQUIRED");
            assertThat(SHOP.writes).isEmpty();

            assertThat(withDialog.callTool(script("own.order({id: 'gold'})")).isError())
                    .isFalse();
            assertThat(SHOP.writes).containsExactly("order gold");
        }
    }

    @Test
    void eachSessionHasItsOwnResultsAndGetsImages() {
        try (McpSyncClient one = SERVERS.clientOf("/code").build();
                McpSyncClient other = SERVERS.clientOf("/code").build()) {
            assertThat(one.callTool(script("everything.get_tiny_image()")).content())
                    .hasAtLeastOneElementOfType(McpSchema.ImageContent.class);

            assertThat(replyIn(one.callTool(script("$results.length")))
                            .path("result")
                            .intValue())
                    .isOne();
            assertThat(replyIn(other.callTool(script("$results.length")))
                            .path("result")
                            .intValue())
                    .isZero();
        }
    }

    @Test
    void snippetsComeAndGoAndNeverReplaceTheServersOwnTools() throws InterruptedException {
        try (CodeModeTools.Updates _ = TOOLS.keepUpToDate(server);
                McpSyncClient agent = SERVERS.clientOf("/code").build()) {
            var _ = CODEMODE.snippets().add("add.js", "return 'not the shop'", Optional.empty());
            var _ = CODEMODE.snippets().add("twice.js", "return arg.n * 2", Optional.empty());
            await().atMost(Duration.ofMinutes(1)).until(() -> namesOn(agent).contains("twice"));

            assertThat(replyIn(agent.callTool(call("twice", Map.of("n", 4))))
                            .path("result")
                            .intValue())
                    .isEqualTo(8);
            assertThat(agent.callTool(call("add", Map.of("a", 0.5, "b", 1))).structuredContent())
                    .isEqualTo(Map.of("sum", 1.5));

            Stream.of("add", "twice").forEach(CODEMODE.snippets()::remove);
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(namesOn(agent))
                            .containsExactlyInAnyOrder("add", "execute_code", "get_tool_definitions"));
        }
    }

    @Test
    void aStatelessServerNamesTheSessionToComeBackTo() throws InterruptedException {
        SERVERS.stateless("/code-stateless", TOOLS.statelessSpecifications());
        try (McpSyncClient agent = SERVERS.clientOf("/code-stateless").build()) {
            String session =
                    replyIn(agent.callTool(script("41"))).path("session").stringValue();

            assertThat(replyIn(agent.callTool(
                                    call("execute_code", Map.of("code", "$results[0] + 1", "session", session))))
                            .path("result")
                            .intValue())
                    .isEqualTo(42);
        }
    }

    private static McpSchema.CallToolRequest call(String tool, Map<String, Object> arguments) {
        return McpSchema.CallToolRequest.builder(tool).arguments(arguments).build();
    }

    private static McpSchema.ElicitResult accept(Map<String, Object> content) {
        return McpSchema.ElicitResult.builder(McpSchema.ElicitResult.Action.ACCEPT)
                .content(content)
                .build();
    }

    private static List<String> namesOn(McpSyncClient agent) {
        return agent.listTools().tools().stream().map(McpSchema.Tool::name).toList();
    }
}
