package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.benchmarks.model.MockProvider.Answer;
import dev.codemode.benchmarks.model.MockProvider.Request;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.model.ModelApi;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** The whole command, with the launcher and the real servers. Only the model is scripted. */
@Tag("slow")
@Tag("extended")
class ModelBenchmarkTest {
    private static final String ONE_TASK = "--mode direct --passes 1 --jobs log-errors";

    private record Outcome(int status, String out, String err, List<Request> requests) {
        JsonNode json() {
            assertThat(status).as(err).isZero();
            return Json.parse(out);
        }

        Map<String, String> problemsByJob() {
            return json().path("tasks")
                    .valueStream()
                    .collect(toMap(
                            task -> task.path("job").stringValue(),
                            task -> task.at("/problems/0").asString("")));
        }
    }

    @TempDir
    Path home;

    @Test
    void aRightAgentPassesInCodeMode() throws Exception {
        Outcome outcome = run(
                ModelApi.ANTHROPIC,
                request -> ScriptedAgents.inCodeMode(request, true),
                "--mode code --passes 1 --jobs cancel-pending --json");

        assertThat(outcome.problemsByJob()).isEqualTo(Map.of("cancel-pending", ""));
        assertThat(outcome.json().path("totals")).isEqualTo(Json.parse("""
                {"code": {"tasks": 1, "succeeded": 1, "rounds": 2, "calls": 1, "errors": 0, "promotions": 0,
                 "usedSnippet": 0, "tokens": {"input": 2000, "output": 20, "estimated": false}}}"""));
        assertThat(outcome.requests().getFirst().tools())
                .containsExactlyInAnyOrder("execute_code", "get_tool_definitions");
    }

    @ParameterizedTest
    @EnumSource
    void eachProviderTellsARightAgentFromAWrongOneDirectly(ModelApi api) throws Exception {
        String options = "--mode direct --passes 1 --jobs log-errors,archive-tmp --json";

        Outcome right = run(api, request -> ScriptedAgents.directly(request, true), options);
        Outcome wrong = run(api, request -> ScriptedAgents.directly(request, false), options);

        assertThat(right.problemsByJob()).isEqualTo(Map.of("log-errors", "", "archive-tmp", ""));
        assertThat(wrong.problemsByJob().get("log-errors")).startsWith("the answer is");
        assertThat(wrong.problemsByJob().get("archive-tmp")).endsWith(".tmp was not removed");
        assertThat(right.requests().getFirst().tools())
                .contains("shop_get_user", "memory_read_graph")
                .doesNotContain("execute_code", "memory_read_resource");
        JsonNode tokens = right.json().at("/totals/direct/tokens");
        assertThat(tokens.path("estimated").booleanValue()).isEqualTo(api == ModelApi.OLLAMA);
        if (api == ModelApi.OLLAMA) {
            assertThat(tokens.path("input").intValue()).isGreaterThan(6 * 2000);
        } else {
            assertThat(tokens.path("input").intValue()).isEqualTo(6 * MockProvider.INPUT_TOKENS);
        }
    }

    @Test
    void aSnippetFromEarlierChatsIsListedInALaterOneAndItsUseIsCounted(@TempDir Path folder) throws Exception {
        Function<Request, Answer> agent =
                request -> request.tools().size() > 2 && request.results().isEmpty()
                        ? Answer.call(
                                request.tools().getLast(),
                                Map.of("file", "leads/" + request.prompt().split("[/ ]", -1)[4]))
                        : savingAgent(request);

        JsonNode report = run(
                        ModelApi.OLLAMA,
                        agent,
                        "--mode code --passes 2 --jobs import-leads --json --keep " + folder.resolve("kept"))
                .json();

        assertThat(report.at("/totals/code/succeeded").intValue())
                .as(report.toString())
                .isEqualTo(2);
        assertThat(report.at("/tasks/0/promoted")).containsExactly(Json.string("import-leads"));
        assertThat(report.at("/tasks/0/snippetsUsed")).isEmpty();
        assertThat(report.at("/tasks/1/promoted")).isEmpty();
        assertThat(report.at("/tasks/1/snippetsUsed")).containsExactly(Json.string("import-leads"));
        assertThat(folder.resolve("kept/home/codemode.db")).exists();
    }

    @Test
    void theTablesShowBothModesAndAPromotionInTheThirdPass() throws Exception {
        Function<Request, Answer> agent = request -> request.tools().contains("execute_code")
                ? ScriptedAgents.inCodeMode(request, true)
                : Answer.say("I cannot.");

        Outcome outcome = run(ModelApi.OPENAI, agent, "--passes 3 --jobs cheap-variants");

        assertThat(outcome.out())
                .startsWith("""
                | Job | Mode | Right | Rounds | Calls | Errors | Tokens in | Tokens out | Promotions | Used a snippet |
                |---|---|---|---|---|---|---|---|---|---|
                | cheap-variants | code | 3 of 3 | 6 | 3 | 0 | 6,000 | 60 | 1 | 0 |
                | cheap-variants | direct | 0 of 3 | 3 | 0 | 0 | 3,000 | 30 |  |  |
                """)
                .contains(
                        "| 3 | code | 1 of 1 | 2 | 1 | 0 | 2,000 | 20 | 1 | 0 |",
                        "| All | direct | 0 of 3 |",
                        "Failed: cheap-variants, pass 2, direct\n- the reply has no JSON object");
        assertThat(outcome.err()).contains("[1/6] cheap-variants, pass 1, code: right");
    }

    @ParameterizedTest
    @CsvSource({"--max-rounds 3, 3", "--max-tokens 2000, 2"})
    void anAgentThatNeverEndsIsStoppedAndItsErrorsAreCounted(String limit, int rounds) throws Exception {
        Function<Request, Answer> agent = request ->
                Answer.call(request.results().isEmpty() ? "no_such_tool" : "shop_get_user", Map.of("user_id", "x"));

        JsonNode task = run(ModelApi.OPENAI, agent, ONE_TASK + " --json " + limit)
                .json()
                .at("/tasks/0");

        assertThat(task.at("/problems/0").stringValue()).isEqualTo("stopped at " + limit);
        assertThat(task.path("rounds").intValue()).isEqualTo(rounds);
        assertThat(task.path("errors").intValue()).isEqualTo(rounds - 1);
    }

    @Test
    void aSpentBudgetStopsTheBenchmarkWithWhatItHas() throws Exception {
        Outcome outcome = run(ModelApi.OPENAI, _ -> Answer.say("No."), "--mode direct --budget 1000");

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).contains("| All | direct | 0 of 1 |");
        assertThat(outcome.err()).contains("bench: the --budget of 1000 tokens is spent");
    }

    @Test
    void aRefusedFirstRequestStopsTheBenchmarkAndALaterOneFailsItsTask() throws Exception {
        Function<Request, Answer> refusing = _ -> {
            throw new IllegalArgumentException("wrong key " + MockProvider.KEY);
        };

        Outcome first = run(ModelApi.ANTHROPIC, refusing, "--mode direct");
        Outcome later = run(
                ModelApi.ANTHROPIC,
                request -> request.results().isEmpty()
                        ? Answer.call("shop_list_users", Map.of())
                        : refusing.apply(request),
                ONE_TASK + " --json");

        assertThat(first.status()).isEqualTo(1);
        assertThat(first.requests()).hasSize(1);
        assertThat(first.err()).contains("the model gave no answer", "400", "wrong key [redacted]");
        assertThat(later.problemsByJob().get("log-errors")).contains("wrong key [redacted]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                | --passes 1     | there is no configuration at
            {}  | --passes 1     | names no model
            {}  | --passes 6     | --passes must be from 1 to 5
            {}  | --max-rounds 0 | must be at least 1
            {}  | --jobs nope    | there is no job named nope. The jobs are order-summary,
            {}  | --keep .       | --keep needs a new folder
            {}  | --mode both    | Invalid value for option '--mode'
            {"codemode": {"model": {"provider": "x", "name": "m"}}} | --json | codemode.model.provider
            {"codemode": {"model": {"provider": "openai", "name": "m", "baseUrl": "${NO_URL}"}}} | --json | NO_URL
            """)
    void whatCannotBeUsedIsExplained(String configuration, String options, String message) throws Exception {
        if (configuration != null) {
            Files.writeString(home.resolve("config.json"), configuration);
        }

        Outcome outcome = execute(options, List.of());

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains(message);
    }

    /** Gives its script a header, which makes a snippet of it at once. */
    private static Answer savingAgent(Request request) {
        Answer answer = ScriptedAgents.inCodeMode(request, true);
        if (answer.calls().isEmpty()) {
            return answer;
        }
        String script = (String) answer.calls().getFirst().arguments().get("code");
        return Answer.call(
                "execute_code",
                Map.of(
                        "code",
                        "// @name: import-leads\n// @description: Import leads\n// @input: {\"type\": \"object\", \"properties\": {\"file\": {\"type\": \"string\"}}}\n"
                                + script.replace("\"leads/april.csv\"", "arg.file"),
                        "arg",
                        Map.of("file", "leads/april.csv")));
    }

    /** The user has a server of their own, which would leave a file in their home if it were started. */
    private Outcome run(ModelApi api, Function<Request, Answer> agent, String options) throws IOException {
        try (MockProvider provider = new MockProvider(api, agent)) {
            Map<String, Object> model = Map.of(
                    "provider",
                    api.name().toLowerCase(Locale.ROOT),
                    "name",
                    "mock",
                    "baseUrl",
                    provider.address(),
                    "apiKey",
                    "${MODEL_KEY}");
            Map<String, Object> own = Map.of("command", "touch", "args", List.of(home + "/started"));
            Path file = Files.writeString(
                    home.resolve("config.json"),
                    Json.write(Map.of("mcpServers", Map.of("own", own), "codemode", Map.of("model", model))));
            Outcome outcome = execute(options, provider.requests);
            assertThat(home.toFile().listFiles()).containsExactly(file.toFile());
            return outcome;
        }
    }

    private Outcome execute(String options, List<Request> requests) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = ModelBenchmark.execute(
                Path.of(System.getProperty("codemode.root")),
                Map.of("PATH", System.getenv("PATH"), "CODEMODE_HOME", home.toString(), "MODEL_KEY", MockProvider.KEY),
                new PrintWriter(out),
                new PrintWriter(err),
                options.split(" ", -1));
        return new Outcome(status, out.toString(), err.toString(), requests);
    }
}
