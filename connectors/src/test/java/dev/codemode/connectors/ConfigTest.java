package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigTest {
    private static final Map<String, String> ENVIRONMENT =
            Map.of("T", "from-the-environment", "EMPTY", "", "HOME", "/home/someone/else");

    @TempDir
    Path folder;

    @Test
    void commentsTrailingCommasAndVsCodesRootKeyAreAccepted() throws IOException {
        assertThat(read("""
                \uFEFF{"servers": {"a": {"command": "node"}, // off
                  "b": {"command": "node", "disabled": true},}, "inputs": []}
                """).sources()).extracting(ToolSource::name).containsExactly("a");
    }

    @Test
    void aFileSavedAsUtf16IsRead() throws IOException {
        Path file = Files.writeString(folder.resolve("config.json"), "{\"mcpServers\": {\"é\": {}}}", UTF_16);
        assertThat(ConfigFile.read(file).get("mcpServers").keys()).containsExactly("é");
    }

    @Test
    void aSyntaxErrorHasItsPosition() {
        assertThatThrownBy(() -> read("{\n  \"mcpServers\": {\"a\" {}}}"))
                .hasMessageContaining("config.json: line 2, column 22");
    }

    @Test
    void everyProblemIsReportedAtOnce() {
        assertThatThrownBy(() -> read("""
                {"mcpServers": {"a": {"command": 5}, "b": {"command": "x", "args": "--token=hidden"}, "c": {}}}
                """)).hasMessageEndingWith("""
                  mcpServers.a.command must be a string, not 5
                  mcpServers.b.args must be an array, not a string
                  mcpServers.c needs a command\
                """);
    }

    @Test
    void eachClientsPlaceholdersAreExpanded() {
        assertThat(new Variables(ENVIRONMENT).expand("${T} ${env:T} {env:T} ${U:-x} ${EMPTY:-y} $T {T}"))
                .isEqualTo("from-the-environment ".repeat(3) + "x y $T {T}");
    }

    @Test
    void anUnsetVariableMakesOnlyItsServerUnavailable() throws IOException {
        Upstreams upstreams = read("""
                {"mcpServers": {"a": {"command": "x", "env": {"K": "{env:NOT_SET}", "L": "${input:key}"}}, "b": {"command": "x"}}}
                """);
        assertThatThrownBy(() -> upstreams.sources().getFirst().listing().join())
                .hasMessageContaining("NOT_SET and ${input:key}");
        assertThat(upstreams.sources().getLast()).isInstanceOf(McpSource.class);
    }

    @Test
    void secretsAreToldFromOrdinarySettings() throws IOException {
        assertThat(read("""
                {"mcpServers": {"a": {"command": "x", "args": ["--api-key", "after-option", "${HOME}", "pg://me:in-a-url@db/x"],
                   "env": {"API_TOKEN": "by-its-name", "K": "${T}", "ID": "abcdefghij0123456789", "MODE": "production",
                           "TOKEN_FILE": "/run/token", "DATA": "${HOME}/data"},
                   "headers": {"Authorization": "Bearer in-a-header"}}},
                 "codemode": {"secrets": ["listed-by-hand"]}}
                """).secrets().values())
                .containsExactlyInAnyOrder(
                        "after-option",
                        "in-a-url",
                        "by-its-name",
                        "from-the-environment",
                        "abcdefghij0123456789",
                        "in-a-header",
                        "listed-by-hand");
    }

    private Upstreams read(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("config.json"), text);
        Section config = ConfigFile.read(file);
        Upstreams upstreams = Upstreams.read(config, folder, ENVIRONMENT, 1000);
        config.finish(file.toString());
        return upstreams;
    }
}
