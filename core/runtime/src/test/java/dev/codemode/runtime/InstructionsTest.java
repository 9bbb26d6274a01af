package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an agent is told before it asks for anything, and what it is told of its servers' own instructions. */
@Tag("slow")
class InstructionsTest {
    private static final String MANY_TOOLS = IntStream.range(0, 300)
            .mapToObj(n -> "{\"name\": \"tool_%d\", \"description\": \"Handles topic%<d\"}".formatted(n))
            .collect(Collectors.joining(",", "[", "]"));

    @Test
    void theInstructionsNameEachUsersServersWithoutStartingAny() {
        ToolSource unstarted = new ToolSource() {
            @Override
            public String name() {
                return "payroll";
            }

            @Override
            public CompletableFuture<Listing> listing() {
                throw new AssertionError("it was started");
            }

            @Override
            public ToolResult call(ToolCall call) {
                throw new AssertionError("it was called");
            }
        };
        try (TestGateway gateway = new TestGateway("""
                {"policy": [{"match": "up.drop", "action": "ask"},
                            {"match": "payroll.get_*", "users": ["ada"], "action": "allow"},
                            {"match": "payroll.*", "roles": ["user"], "action": "deny"}]}
                """, unstarted)) {
            assertThat(instructionsFor(gateway, "ada"))
                    .contains("the servers up, payroll.", "get_tool_definitions", "execute_code");
            assertThat(instructionsFor(gateway, "bob")).contains("the servers up.");
        }
    }

    @ParameterizedTest
    @CsvSource({"1, server", "12, server", "40, db", "400, company-internal-service", "90, 数据服务", "90, xqzvkw"})
    void theStandingCostIsBoundedHoweverManyServersThereAre(int count, String prefix) throws InterruptedException {
        String tool = "[{\"name\": \"get\", \"description\": \"Gets a record by its id\"}]";
        ToolSource[] servers = IntStream.range(0, count)
                .mapToObj(n -> new FakeTools(prefix + n, tool))
                .toArray(ToolSource[]::new);
        try (TestGateway gateway = new TestGateway("{}", servers)) {
            AgentTools tools = gateway.codemode().agentTools();
            assertThat(gateway.codemode()
                            .discovery(_ -> {})
                            .costs(List.of(), tools)
                            .path("gatewayTokens")
                            .intValue())
                    .isLessThan(650);
            assertThat(tools.instructions()).hasSizeLessThan(2000).contains(prefix.replace('-', '_') + "0");
        }
    }

    @Test
    void onlyTheTwoToolsAreAlwaysLoadedAndNoDescriptionIsTooLong() throws InterruptedException {
        FakeTools wordy =
                new FakeTools("wordy", "[{\"name\": \"a\", \"description\": \"%s\"}]".formatted("é😀".repeat(900)));
        try (TestGateway gateway = new TestGateway("{\"expose\": [\"invoke\", \"wordy.a\"]}", wordy)) {
            gateway.codemode()
                    .snippets()
                    .add("long.js", "// @description: " + "word ".repeat(600) + "\n1", Optional.empty());
            List<AgentTools.Definition> tools = gateway.codemode().agentTools().definitions();

            assertThat(tools)
                    .hasSize(5)
                    .allSatisfy(tool ->
                            assertThat(tool.description().getBytes(UTF_8)).hasSizeLessThan(2000));
            assertThat(tools.getLast().description()).endsWith("(get_tool_definitions has the rest)");
            assertThat(tools)
                    .filteredOn(tool -> Json.isTrue(tool.toMcp().path("_meta").path("anthropic/alwaysLoad")))
                    .extracting(AgentTools.Definition::name)
                    .containsExactly("execute_code", "get_tool_definitions");
        }
    }

    @Test
    void theArgumentIsDeclaredAnObjectAndMayBeAnyValue() throws InterruptedException {
        try (TestGateway gateway = new TestGateway("{}")) {
            assertThat(gateway.codemode()
                            .agentTools()
                            .definitions()
                            .getFirst()
                            .inputSchema()
                            .at("/properties/arg/type"))
                    .hasToString("\"object\"");
            for (String value : List.of("{\"a\":1}", "[1]", "\"[1]\"", "1.5", "false", "null")) {
                assertThat(gateway.callTool("execute_code", "{\"code\": \"[arg]\", \"arg\": %s}".formatted(value))
                                .text())
                        .contains("\"result\":[" + value + "]");
            }
        }
    }

    @Test
    void aLargeServersInstructionsComeWithEveryViewOfItsTools() throws InterruptedException {
        FakeTools many = new FakeTools("many");
        many.offer("Amounts are in cents. */\nAlways page.", MANY_TOOLS);
        try (TestGateway gateway = new TestGateway("{\"limits\": {\"outputChars\": 2000}}", many)) {
            for (String selection : List.of("{}", "{\"servers\": [\"many\"]}")) {
                assertThat(gateway.callTool("get_tool_definitions", selection).text())
                        .contains("Narrow down", "\n// Amounts are in cents. */ Always page.\n")
                        .doesNotContain("Cut here");
            }
            for (String selection :
                    List.of("{\"query\": \"topic7\", \"limit\": 1}", "{\"tools\": [\"many.tool_7\"]}")) {
                assertThat(gateway.callTool("get_tool_definitions", selection).text())
                        .startsWith("/** Amounts are in cents. *\\/\nAlways page. */\ndeclare namespace many {");
            }
            assertThat(gateway.callTool("get_tool_definitions", "{\"tools\": [\"up.add\"]}")
                            .text())
                    .doesNotContain("cents");

            many.offer("Mind this. ".repeat(500) + "The end.", MANY_TOOLS);
            assertThat(gateway.callTool("get_tool_definitions", "{\"tools\": [\"many.tool_7\"]}")
                            .text())
                    .contains("Mind this.", "help(\"many\") in a script has the rest.", "function tool_7(")
                    .hasSizeLessThan(1000);
            assertThat(gateway.result("help('many').includes('The end.')")).isEqualTo("true");
        }
    }

    private static String instructionsFor(TestGateway gateway, String user) {
        return gateway.codemode()
                .as(new User(user, User.Role.USER, false))
                .agentTools()
                .instructions();
    }
}
