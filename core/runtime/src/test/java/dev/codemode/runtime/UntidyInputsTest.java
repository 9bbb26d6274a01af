package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What must reach a script's author whole, though a server or a configuration is untidy. */
class UntidyInputsTest {
    private static final String UPSTREAM = System.getProperty("codemode.root") + "/testing/fixtures/upstream.mjs";

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @AfterEach
    void forgetServers() throws IOException {
        GATEWAY.configure("{}", "{}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{'type': 'text', 'text': 'the answer is 42'}                 | {'took_ms': 3}               | the answer is 42",
                "{'type': 'text', 'text': '[1, 2]'}                           | {'count': 2}                 | [1, 2]",
                "{'type': 'image', 'mimeType': 'image/png', 'data': 'AAAA'}   | {'width': 1}                 | [image image/png]",
                "{'type': 'text', 'text': '{ }'}                              | {}                           |",
                "{'type': 'text', 'text': 'two\\nlines'}                     | {'content': 'two\\nlines'}  |",
                "{'type': 'text', 'text': '[ 1 ]'}, {'type': 'text', 'text': '[ 2 ]'} | {'result': [[1], [2]]} |"
            })
    void whatAResultSaysBesideItsValueIsInTheReply(String blocks, String value, String said) {
        JsonNode raw = Json.parse("{'content': [%s], 'structuredContent': %s}"
                .formatted(blocks, value)
                .replace('\'', '"'));
        GATEWAY.up.answerNext(CompletableFuture.completedFuture(new ToolResult(raw)));

        Reply reply = GATEWAY.run("up.write()");

        assertThat(reply.result()).isEqualTo(raw.path("structuredContent"));
        assertThat(reply.warnings())
                .isEqualTo(
                        said == null
                                ? List.of()
                                : List.of(
                                        "up.write also said \"%s\", which is not in its value. up.write.raw(…) gives the whole result."
                                                .formatted(said)));
    }

    @Test
    void anArgumentWithADefaultIsOptionalAtAnyDepth() throws Exception {
        Path catalogue = Files.writeString(GATEWAY.home.resolve("tools.json"), """
                {"servers": {"s": {"tools": [{"name": "shoot", "inputSchema": {"required": ["scale", "clip"], "properties": {
                  "scale": {"enum": ["css"], "default": "css"},
                  "clip": {"required": ["x", "unit"], "properties": {"x": {"type": "number"}, "unit": {"type": "string", "default": "px"}}}}}}]}}}
                """);
        GATEWAY.configure(
                server("cam", "--catalogue", catalogue.toAbsolutePath().toString(), "s"), "{}");

        assertThat(GATEWAY.result("cam.shoot({clip: {x: 1}})")).isEqualTo("{\"clip\":{\"x\":1}}");
        assertThat(GATEWAY.run("cam.shoot({})").toString())
                .contains("INVALID_ARGUMENTS", "scale?:", "unit?:", " x: number");
    }

    @Test
    void aPasswordThatIsItsServersNameIsHiddenOnlyWhereItIsAPassword() throws Exception {
        GATEWAY.configure(server("postgres", "postgresql://postgres:postgres@db/postgres"), "{}");

        assertThat(GATEWAY.callTool("get_tool_definitions", "{\"servers\": [\"postgres\"]}")
                        .text())
                .contains("declare namespace postgres")
                .doesNotContain("redacted");
        assertThat(
                        GATEWAY.result(
                                "postgres.echo({user: 'postgres', db_password: 'postgres', url: 'pg://a:postgres@h', line: 'PGPASSWORD=postgres'})"))
                .isEqualTo(
                        "{\"user\":\"postgres\",\"db_password\":\"[redacted]\",\"url\":\"pg://a:[redacted]@h\",\"line\":\"PGPASSWORD=[redacted]\"}");
        assertThat(GATEWAY.codemode()
                        .snippets()
                        .add("sum.js", "return postgres.add({a: 1, b: 2})", Optional.empty())
                        .path("name")
                        .stringValue())
                .isEqualTo("sum");
        assertThat(validate().path("warnings").toString())
                .contains(
                        "mcpServers.postgres.args[1] holds a secret that is a common word",
                        "only where it stands as a password");
    }

    @Test
    void aSecretThatIsACommonWordStaysInDeclarationsAndMarkup() throws Exception {
        GATEWAY.configure("{}", "{\"secrets\": [\"number\", \"qzxwvkjh\"]}");

        assertThat(GATEWAY.result("'number'")).isEqualTo("\"[redacted]\"");
        assertThat(GATEWAY.callTool("get_tool_definitions", "{\"tools\": [\"up.add\"]}")
                        .text())
                .contains("a: number");
        assertThat(Hosting.of(GATEWAY.codemode()).redactMarkup("<input type=number value=qzxwvkjh>"))
                .isEqualTo("<input type=number value=[redacted]>");
        assertThat(validate().path("warnings"))
                .singleElement()
                .asString()
                .contains("codemode.secrets[0] holds a secret that is a common word");
        GATEWAY.configure("{}", "{}");
        GATEWAY.restart();
    }

    @Test
    void searchingAServerThatIsDownSaysWhyAndAsksForNoOtherWords() throws Exception {
        GATEWAY.configure(server("down").replace(UPSTREAM, "missing.mjs"), "{}");

        assertThat(GATEWAY.callTool("get_tool_definitions", "{\"servers\": [\"down\"], \"query\": \"add\"}")
                        .text())
                .contains("down is unavailable")
                .doesNotContain("other words");
    }

    @Test
    void testingAServerReallyTriesIt() throws Exception {
        Path script =
                Files.copy(Path.of(UPSTREAM), GATEWAY.home.resolve("copy.mjs")).toAbsolutePath();
        GATEWAY.configure(server("gone").replace(UPSTREAM, script.toString()), "{}");
        assertThat(GATEWAY.codemode().servers().test(List.of()).at("/0/status").stringValue())
                .isEqualTo("ok");
        Files.delete(script);

        assertThat(GATEWAY.codemode().servers().test(List.of()).toString())
                .contains("failed", "did not start", "exited with code 1");
        assertThat(GATEWAY.codemode().servers().health().at("/0/status").stringValue())
                .isEqualTo("failing");
    }

    @Test
    void aPlaceholderThatNoSchemaHasFailsValidationAndStopsNoGateway() throws Exception {
        String commands =
                "{\"git\": {\"commands\": {\"log\": {\"command\": [\"echo\", \"{count}\", \"@{upstream}\"]%s}}}}";
        GATEWAY.configure(commands.formatted(""), "{}");

        assertThatThrownBy(UntidyInputsTest::validate)
                .hasMessageContaining("has {count}, which is not in inputSchema.properties")
                .hasMessageNotContaining("upstream");
        assertThat(GATEWAY.result("git.log()")).isEqualTo("\"{count} @{upstream}\\n\"");
        GATEWAY.configure(commands.formatted(", \"literal\": \"count\""), "{}");
        assertThat(validate().path("warnings")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"baseURL", "base_url", "url", "apiBase", "endpoint", "host"})
    void aMisspeltAddressOfTheModelIsAnError(String key) throws Exception {
        GATEWAY.configure(
                "{}",
                "{\"model\": {\"provider\": \"openai\", \"name\": \"m\", \"%s\": \"http://127.0.0.1:1\"}}"
                        .formatted(key));

        assertThatThrownBy(UntidyInputsTest::validate)
                .hasMessageContaining(key + " is not a setting; did you mean baseUrl?");
    }

    private static JsonNode validate() {
        return Codemode.builder()
                .environment(Map.of())
                .home(GATEWAY.home)
                .configuration()
                .validate();
    }

    private static String server(String name, String... arguments) {
        return Json.write(Map.of(
                name,
                Map.of(
                        "command",
                        "node",
                        "args",
                        Stream.concat(Stream.of(UPSTREAM), Stream.of(arguments)).toList())));
    }
}
