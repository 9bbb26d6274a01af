package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class PlanTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"expose": ["execute_plan"], "policy": [{"match": "up.drop", "action": "ask"}]}""");

    @Test
    void referencesImplyDependenciesAndKeepTheirTypes() {
        assertThat(TestGateway.result(run("""
                - id: total
                  code: "const n: number = deps.second.n; n + deps.first.rows.length"
                - id: second
                  tool: up:read
                  arguments:
                    n: $first.result.rows[1].a-b
                    id: $first.result.id
                    text: "${first.result.rows.0}px, $first.result.serial. Costs $5, $$first.result"
                    from: $arg.who
                - {id: first, tool: up.read, arguments: {rows: [1, {a-b: 5}], id: 1234567890123456789}}
                """))).isEqualTo("""
                {"total":7,"second":{"n":5,"id":1234567890123456789,"text":"1px, 1. Costs $5, $first.result","from":"me","serial":2},\
                "first":{"rows":[1,{"a-b":5}],"id":1234567890123456789,"serial":1}}""");
    }

    @Test
    void independentTasksRunAtOnce() throws Exception {
        CompletableFuture<ToolResult> held = new CompletableFuture<>();
        GATEWAY.up.answerNext(held);
        Future<Reply> reply = Detached.start(() -> run("""
                - {id: a, tool: up.read}
                - {id: b, tool: up.write}
                - {id: c, tool: up.put, dependsOn: [a]}
                """));
        await().atMost(Duration.ofMinutes(1)).until(() -> GATEWAY.up.received().equals(List.of("read {}", "write {}")));
        held.complete(ToolResult.ofText("late"));
        assertThat(reply.get().result().propertyNames()).containsExactly("a", "b", "c");
    }

    @Test
    void whenBranchesAndJoinBringsTheBranchesTogether() {
        Reply reply = run("""
                - {id: a, tool: up.read, arguments: {n: 3, s: $x}}
                - {id: big, tool: up.write, when: "$a.result.n-1 > 5 || $a.result.no.such"}
                - {id: small, code: "{size: 'small'}", when: "$a.result.s.startsWith('$x') && '$b.result' != ''"}
                - {id: after, tool: up.put, dependsOn: [big, small]}
                - {id: both, code: "deps.big ?? deps.small.size", join: true}
                """);
        assertThat(reply.result().propertyNames()).containsExactly("a", "small", "both");
        assertThat(TestGateway.at(reply, "/result/both")).isEqualTo("small");
        assertThat(GATEWAY.up.received()).hasSize(1);
    }

    @Test
    void aHandlerRunsOnlyForAFailureThatOutlastsTheRetries() {
        String plan = """
                - {id: a, tool: up.write, retry: {retries: 1, delayMs: 1}, onError: tell}
                - {id: next, code: "1", dependsOn: [a]}
                - {id: tell, tool: up.send-mail, arguments: {why: $a.error.message}}
                """;
        GATEWAY.up.failNext();
        assertThat(run(plan).result().propertyNames()).containsExactly("a", "next");
        GATEWAY.up.failNext();
        GATEWAY.up.failNext();
        assertThat(TestGateway.result(run(plan))).isEqualTo("""
                {"a":{"error":{"code":"TOOL_ERROR","message":"try again"}},"tell":{"why":"try again","serial":5}}""");
    }

    @Test
    void aWriteOfUnknownOutcomeIsNotRetried() {
        GATEWAY.up.loseNext();
        assertThat(run("[{\"id\": \"a\", \"tool\": \"up.write\", \"retry\": 3}]")
                        .errorCode())
                .contains(ErrorCode.OUTCOME_UNKNOWN);
        assertThat(GATEWAY.up.received()).hasSize(1);
    }

    @Test
    void aChangedPlanResumesAndWaitsForApprovalWithoutRepeatingAWrite() throws Exception {
        String tasks = """
                "tasks": [{"id": "a", "tool": "up.write"}, {"id": "b", "tool": "up.drop", "arguments": {"n": "$a.result.%s"}}]""";
        JsonNode failed = call("{" + tasks.formatted("serail") + "}");
        assertThat(failed.at("/error/message").stringValue())
                .endsWith("Task b: the result of a has no serail, only serial");
        assertThat(failed.path("error").has("line")).isFalse();

        JsonNode paused = call("{\"resume\": " + failed.path("run") + ", " + tasks.formatted("serial") + "}");
        GATEWAY.codemode().runs().approve(paused.path("run").stringValue());
        assertThat(call("{\"resume\": " + paused.path("run") + "}")
                        .at("/result/b/n")
                        .intValue())
                .isOne();
        assertThat(GATEWAY.up.received()).containsExactly("write {}", "drop {\"n\":1}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"id": "b", "code": "deps.c"}, {"id": "c", "tool": "up.read", "arguments": {"x": ["$b.result"]}} | cycle: b → c → b
            {"id": "b", "tool": "up.read", "onError": "b"}                    | cycle: b → b
            {"id": "b", "tool": "up.read", "dependsOn": ["frist"]}            | unknown task frist; did you mean first?
            {"id": "b", "tool": "up.read", "arguments": {"x": "$c.result"}}   | unknown task c
            {"id": "b", "tool": "up.read", "arguments": {"x": "$first.out"}}  | write $first.result
            {"id": "first", "tool": "up.read"}                                | as an earlier task's is
            {"id": "b", "tool": "up.raed"}                                    | Did you mean up.read?
            {"id": "b", "tool": "up.add", "arguments": {"a": "one"}}          | INVALID_ARGUMENTS
            {"id": "b", "tool": "up.read", "depends_on": ["first"]}           | did you mean dependsOn?
            {"id": "b", "code": "} }, { id: 'x', run: async () => {"}         | SYNTAX_ERROR
            {"id": "b", "code": "1", "when": "$first.result >"}               | SYNTAX_ERROR
            {"id": "b"}                                                       | needs either a tool
            """)
    void whatCannotWorkIsRefusedBeforeAnyCall(String tasks, String message) throws Exception {
        assertThat(call("{\"tasks\": [{\"id\": \"first\", \"tool\": \"up.write\"}, " + tasks + "]}")
                        .toString())
                .contains(message, "\"ok\":false");
        assertThat(GATEWAY.up.received()).isEmpty();
    }

    @Test
    void aPlanBecomesASnippetByItsNameOrByRepetition() {
        assertThat(
                        run("--- {name: greet, description: Greets, tasks: [{id: a, tool: up.read, arguments: {to: $arg.who}}]}")
                                .promoted())
                .contains("greet");
        assertThat(GATEWAY.result("(await snippets.greet({who: 'you'})).a.to")).isEqualTo("\"you\"");
        List<Reply> replies = Stream.of("x", "y", "z")
                .map(city -> GATEWAY.run(RunRequest.of(Plan.parse("""
                - {id: a, tool: up.read, arguments: {city: %s}}
                - {id: b, tool: up.add, arguments: {a: $a.result.serial}}
                """.formatted(city)))))
                .toList();
        assertThat(GATEWAY.result("(await snippets['%s']({city: 'Oslo'})).a.city"
                        .formatted(replies.getLast().promoted().orElseThrow())))
                .isEqualTo("\"Oslo\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"// mine\n", "\uFEFF/* mine */ "})
    void aPlanInJsonMayStartWithAComment(String comment) {
        assertThat(Plan.parse(comment + "[{\"id\": \"t1\", \"tool\": \"up.read\"}]")
                        .mermaid())
                .contains("up.read");
    }

    @Test
    void aDrawingKeepsTextAsText() {
        assertThat(Plan.parse("""
                - {id: t1, tool: up.read, onError: end}
                - {id: t2, code: "1", when: '$t1.result.a == "]"'}
                - {id: end, code: "2"}
                """).mermaid()).isEqualTo("""
                flowchart TD
                  t1["t1<br>up.read"]
                  t2["t2<br>code<br>when #36;t1.result.a #61;#61; #34;#93;#34;"]
                  task_end["end<br>code"]
                  t1 --> t2
                  t1 -. on error .-> task_end
                """);
    }

    @Test
    void scriptsHaveTheSameRetryAndABoundedFanOut() {
        GATEWAY.up.failNext();
        assertThat(GATEWAY.result("(await retry(() => up.read(), {delayMs: 1})).serial"))
                .isEqualTo("2");
        assertThat(GATEWAY.result("""
                let now = 0, most = 0
                const values = await mapLimit(new Set([30, 1, 2, 3]), 2, async (ms, i) => {
                  most = Math.max(most, ++now); await up.read({ms}); now--; return i
                })
                const started = []
                await mapLimit([1, 2, 3], 1, n => { started.push(n); if (n == 2) throw n }).catch(() => {})
                return [values, most, started]""")).isEqualTo("[[0,1,2,3],2,[1,2]]");
        assertThat(GATEWAY.run("await retry(up.read())").toString()).contains("Write retry(() =>");
    }

    private static Reply run(String plan) {
        return GATEWAY.run(RunRequest.of(Plan.parse(plan)).withArgument(Json.parse("{\"who\": \"me\"}")));
    }

    private static JsonNode call(String arguments) throws InterruptedException {
        return Json.parse(GATEWAY.callTool("execute_plan", arguments).text());
    }
}
