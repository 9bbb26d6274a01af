package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.KnownClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class ConfigTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    @BeforeEach
    void setVariables() {
        fixture.environment.putAll(Map.of("T", "from-the-environment", "EMPTY", "", "HOME", "/home/someone/else"));
    }

    @Test
    void commentsTrailingCommasAndVsCodesRootKeyAreAccepted() throws IOException {
        assertThat(read("""
                \uFEFF{"servers": {"a": {"command": "node"}, // off
                  "b": {"command": "node", "disabled": true},}, "inputs": []}
                """))
                .extracting(Upstream::name, Upstream::isDisabled)
                .containsExactly(tuple("a", false), tuple("b", true));
    }

    @Test
    void aFileSavedAsUtf16IsRead() throws IOException {
        Path file = Files.writeString(fixture.folder.resolve("config.json"), "{\"mcpServers\": {\"é\": {}}}", UTF_16);
        assertThat(ConfigFile.read(file).get("mcpServers").keys()).containsExactly("é");
    }

    @Test
    void aSyntaxErrorHasItsPosition() {
        assertThatThrownBy(() -> read("{\n  \"mcpServers\": {\"a\" {}}}"))
                .hasMessageContaining("config.json: line 2, column 22");
        assertThatThrownBy(() -> fixture.read("config.toml", "[mcp_servers.a]\ncommand = \n"))
                .hasMessageContaining("config.toml: line 2");
    }

    @Test
    void everyProblemIsReportedAtOnceWithItsLine() {
        assertThatThrownBy(() -> read("""
                {"mcpServers": {"a": {"command": 5},
                  "b": {"command": "x",
                    "args": "--token=hidden"},
                  "c": {"comand": "x"},
                  "d": {"url": "example.com", "timeout": "soon", "autoApprove": [], "timeoutSeconds": 3}}}
                """)).hasMessageEndingWith("""
                  line 1: mcpServers.a.command must be a string, not 5
                  line 3: mcpServers.b.args must be an array, not a string
                  line 4: mcpServers.c.comand is not a setting; did you mean command?
                  line 4: mcpServers.c needs a command, a url, openapi or commands
                  line 5: mcpServers.d.timeout must be a whole number from 1 to 86400000, not a string
                  line 5: mcpServers.d.url must be a whole address that starts with http:// or https://\
                """);
        assertThatThrownBy(() ->
                        fixture.read("config.toml", "model = 'x'\n[mcp_servers.\"a\"]\ncommand = 'x'\nargs = 3\n"))
                .hasMessageContaining("line 4: mcp_servers.a.args");
    }

    @Test
    void eachClientsPlaceholdersAreExpanded() throws IOException {
        Files.writeString(fixture.folder.resolve("key"), "from-a-file\n");
        assertThat(new Variables(fixture.environment, fixture.folder)
                        .expandWord("~/a ${T} ${env:T} {env:T} ${U:-x} ${EMPTY:-y} $T {T} {file:key} ${userHome}${/}"))
                .isEqualTo("/home/someone/else/a " + "from-the-environment ".repeat(3)
                        + "x y $T {T} from-a-file /home/someone/else/");
    }

    @Test
    void anUnsetVariableMakesOnlyItsServerUnavailable() throws IOException {
        List<Upstream> upstreams = read("""
                {"mcpServers": {"a": {"command": "x", "env": {"K": "{env:NOT_SET}", "L": "${input:key}"}},
                  "b": {"url": "${NO_URL}"}, "c": {"command": "x"}}}
                """);
        assertThatThrownBy(() -> SourceFixture.names(upstreams.get(0)))
                .hasMessageContainingAll("NOT_SET", "${input:key}");
        assertThatThrownBy(() -> SourceFixture.names(upstreams.get(1)))
                .hasMessageContaining("NO_URL, which is not set");
        assertThat(upstreams.get(2).obstacle()).isEmpty();
    }

    @Test
    void secretsAreToldFromOrdinarySettings() throws IOException {
        Files.writeString(
                fixture.folder.resolve(".env"), "# note\nexport DB_PASSWORD=\"in an env file\" # why\nLEVEL=verbose\n");
        read("""
                {"mcpServers": {"a": {"command": "x", "envFile": ".env",
                  "args": ["--api-key", "after-option", "${HOME}", "pg://me:in-a-url@db/x"],
                  "env": {"API_TOKEN": "by-its-name", "K": "${T}", "ID": "abcdefghij0123456789", "MODE": "production",
                          "TOKEN_FILE": "/run/token", "DATA": "${HOME}/data"},
                  "headers": {"Authorization": "Bearer in-a-header"}}},
                 "codemode": {"secrets": ["listed-by-hand"]}}
                """);
        assertThat(Set.copyOf(fixture.secrets.values()))
                .containsExactlyInAnyOrder(
                        "after-option",
                        "in-a-url",
                        "by-its-name",
                        "from-the-environment",
                        "abcdefghij0123456789",
                        "in-a-header",
                        "listed-by-hand",
                        "in an env file");
    }

    @Test
    void eachClientsSpellingIsUnderstood() throws IOException {
        assertThat(
                        entry(
                                "{'mcp': {'a': {'type': 'local', 'command': ['npx', '-y'], 'environment': {'K': 'v'}, 'enabled': false, 'timeout': 5000}}}"))
                .isEqualTo(
                        SourceFixture.json(
                                "{'command': 'npx', 'args': ['-y'], 'env': {'K': 'v'}, 'disabled': true, 'connectTimeoutMs': 5000}"));
        assertThat(entry("{'mcp': {'servers': {'a': {'type': 'sse', 'url': 'http://localhost/a'}}}}"))
                .isEqualTo(SourceFixture.json("{'type': 'sse', 'url': 'http://localhost/a'}"));
        assertThat(
                        entry(
                                "{'mcpServers': {'a': {'serverUrl': 'http://localhost/a', 'disabledTools': ['x'], 'auth': {'type': 'headers', 'headers': {'K': 'v'}}}}}"))
                .isEqualTo(
                        SourceFixture.json("{'url': 'http://localhost/a', 'exclude': ['x'], 'headers': {'K': 'v'}}"));
        assertThat(
                        entry(
                                "{'version': '1', 'servers': {'a': {'transport': 'http', 'url': 'http://localhost/a', 'timeout': 30000, 'oauth': {'clientName': 'n', 'scopes': ['s']}}}}"))
                .isEqualTo(
                        SourceFixture.json(
                                "{'url': 'http://localhost/a', 'timeoutMs': 30000, 'oauth': {'clientName': 'n', 'scopes': ['s']}}"));
        assertThat(entry("{'projects': {'" + System.getProperty("user.dir")
                        + "': {'mcpServers': {'a': {'command': 'x'}}}}}"))
                .isEqualTo(SourceFixture.json("{'command': 'x'}"));
    }

    @Test
    void codexsHeadersGoOutUnchangedAndItsToolFilterHolds() throws Exception {
        MockServer server = fixture.mock(MockServer::mcp);
        Upstream up = fixture.read("config.toml", """
                model = "any"
                [mcp_servers.a]
                url = "%s"
                http_headers = { Authorization = "Bearer x" }
                env_http_headers = { X-From = "T" }
                enabled_tools = ["read"]
                tool_timeout_sec = 1.5
                """.formatted(server.url())).getFirst();
        assertThat(SourceFixture.names(up)).containsExactly("read");
        assertThat(up.entry().path("timeoutMs").intValue()).isEqualTo(1500);
        assertThat(server.seen)
                .allMatch(request -> request.header("Authorization").equals("Bearer x")
                        && request.header("X-From").equals("from-the-environment"));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CLAUDE_DESKTOP") // It takes no url.
    void whatIsExportedIsReadBackAsTheSameServers(KnownClient client) throws IOException {
        Map<String, JsonNode> entries = Map.of(
                "a \"b\"", SourceFixture.json("{'command': 'npx', 'args': ['-y', 'x\\\\y'], 'env': {'K': 'v'}}"),
                "web",
                        SourceFixture.json(
                                "{'url': 'http://localhost/mcp', 'headers': {'Authorization': 'Bearer ${T}'}}"));
        String text = new Export(client, _ -> {}).write(entries);

        assertThat(text).doesNotContain("from-the-environment");
        assertThat(fixture.read(client == KnownClient.CODEX ? "config.toml" : "config.json", text))
                .hasSize(2)
                .allSatisfy(server -> assertThat(
                                Json.parse(server.entry().toString().replaceAll("\\$?\\{env:", "\\${")))
                        .isEqualTo(entries.get(server.name())));
    }

    private List<Upstream> read(String text) throws IOException {
        return fixture.read("config.json", text);
    }

    private JsonNode entry(String config) throws IOException {
        return read(config.replace('\'', '"')).getFirst().entry();
    }

    @Test
    void anArgumentMayUseTheEntrysOwnVariableAndAHeaderMayBeOptional() throws Exception {
        Upstream program = fixture.upstream(
                "{'env': {'A': 'Bearer own-token'}, 'commands': {'echo': {'command': ['echo', '--header', 'Authorization:${A}']}}}");
        MockServer server = fixture.mock(MockServer::mcp);
        Upstream remote = fixture.upstream(
                "{'url': '%s', 'env_http_headers': {'X-Unset': 'UNSET', 'X-Set': 'OTHER_SECRET'}}", server.url());

        assertThat(fixture.call(program, "echo", "{}").text()).isEqualTo("--header Authorization:Bearer own-token\n");
        assertThat(fixture.upstream(
                                "{'command': 'x', 'args': ['--header', 'Authorization:${A}'], 'env': {'A': 'Bearer own-token'}}")
                        .obstacle())
                .isEmpty();
        assertThat(fixture.secrets).containsValue("own-token");
        assertThat(SourceFixture.names(remote)).isNotEmpty();
        assertThat(server.seen.getFirst().headers().keySet()).contains("X-set").doesNotContain("X-unset");
    }
}
