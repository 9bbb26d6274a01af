package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CommandsTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private Upstream programs;

    @BeforeEach
    void declare() throws IOException {
        programs = fixture.read("config.json", """
                {"mcpServers": {"up": {"timeoutMs": 3000, "commands": {
                  "words": {
                    "command": ["printf", "[%s]", "{first}", ["--all", "{all}"], ["-n", "{count}"], "--to={to}", "{jq}", "--", "{files}"],
                    "inputSchema": {"properties": {"first": {}, "all": {}, "count": {}, "to": {}, "files": {}}},
                    "readOnly": true},
                  "cat": {"command": ["cat"], "stdin": "{value}", "inputSchema": {"properties": {"value": {}}}},
                  "fail": {"command": ["sh", "-c", "echo partial; echo broken >&2; exit 4"]},
                  "grep": {"command": ["sh", "-c", "echo careful >&2; printf '\\\\351'; exit 1"], "exitCodes": [0, 1]},
                  "flood": {"command": ["yes"]},
                  "hang": {"command": ["sh", "-c", "sleep 600 & echo $! >pid; wait"]},
                  "absent": {"command": ["no-such-program"]}}, "cwd": "."}}}
                """).getFirst();
    }

    @Test
    void aValueIsOneWordWhateverItHolds() throws Exception {
        assertThat(fixture.call(
                                programs,
                                "words",
                                "{'first': '$(id); {to} `x`', 'all': true, 'count': -2, 'to': '-x', 'files': ['-a', 'b c']}")
                        .text())
                .isEqualTo("[$(id); {to} `x`][--all][-n][-2][--to=-x][{jq}][--][-a][b c]");
        assertThat(fixture.call(programs, "words", "{'all': false}").text()).isEqualTo("[{jq}][--]");
        assertThat(fixture.call(programs, "words", "{'first': '--exec=x'}").text())
                .contains("would make it an option");
    }

    @Test
    void jsonOutputIsParsed() throws Exception {
        assertThat(fixture.call(programs, "cat", "{'value': {'a': ['世界']}}")
                        .valueJson(SourceFixture.tool(programs, "cat")))
                .isEqualTo("{\"a\":[\"世界\"]}");
    }

    @Test
    @Tag("slow")
    void eachWayOfFailingIsToldApart() throws Exception {
        ToolResult failed = fixture.call(programs, "fail", "{}");
        assertThat(failed.text()).isEqualTo("sh exited with code 4: broken");
        assertThat(failed.structured()).contains(SourceFixture.json("{'exitCode': 4, 'stdout': 'partial\\n'}"));
        assertThat(fixture.failure(programs, "flood", "{}").kind()).isEqualTo(Kind.TOO_LARGE);
        assertThat(fixture.failure(programs, "absent", "{}").kind()).isEqualTo(Kind.UNAVAILABLE);
        assertThat(fixture.failure(programs, "hang", "{}").kind()).isEqualTo(Kind.TIMED_OUT);
        long child =
                Long.parseLong(Files.readString(fixture.folder.resolve("pid")).strip());
        await().until(() -> ProcessHandle.of(child)
                .flatMap(process -> process.info().command())
                .isEmpty());
    }

    @Test
    void aTemplateThatCannotBeMeantIsRefused() {
        assertThatThrownBy(
                        () -> fixture.upstream(
                                "{'commands': {'a': {'command': ['{program}', '{pth}'], 'inputSchema': {'properties': {'program': {}, 'path': {}}}}}}"))
                .hasMessageContaining("cannot be a placeholder")
                .hasMessageContaining("path is used nowhere");
    }

    @Test
    void anExitCodeMayBeGoodAndTheRawResultHasAllThatWasPrinted() throws Exception {
        ToolResult result = fixture.call(programs, "grep", "{}");

        assertThat(result.isError()).isFalse();
        assertThat(result.raw().asObject().without("content"))
                .isEqualTo(SourceFixture.json("{'exitCode': 1, 'stderr': 'careful\\n', 'stdoutBase64': '6Q=='}"));
    }

    @Test
    void aProgramThatIsNotThereIsWarnedOf() {
        assertThat(programs.source().warnings())
                .containsExactly("absent cannot run: the command no-such-program was not found on the PATH");
    }
}
