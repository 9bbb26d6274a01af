package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class UndoSettingTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource({
        "npx -y @modelcontextprotocol/server-filesystem /notes, filesystem",
        "npx @modelcontextprotocol/server-memory@latest, memory",
        "node /lib/node_modules/@modelcontextprotocol/server-memory/dist/index.js, memory",
        "node_modules/.bin/mcp-server-filesystem /notes, filesystem",
        "docker run -i --rm mcp/memory:latest, memory",
        "npx @modelcontextprotocol/server-memory-plus, ''",
        "npx @other/mcp-server-memory, ''",
        "uvx mcp-server-memory, ''",
        "node server.js mcp/memory, ''"
    })
    void addSetsTheRecipesOfTheOfficialServers(String commandLine, String recipes) throws IOException {
        List<String> words = List.of(commandLine.split(" ", -1));
        ObjectNode entry = Json.object().put("command", words.getFirst());
        words.stream().skip(1).forEach(entry.putArray("args")::add);

        configuration().add("one", entry, false);

        assertThat(Json.text(saved().at("/mcpServers/one/undo"))).isEqualTo(recipes);
    }

    @Test
    void importSetsThemOnceAndKeepsAChoice() throws IOException {
        Path other = Files.createDirectory(home.resolve("other"));
        Path recipes = Files.writeString(other.resolve("own.js"), "export default {}");
        List<String> sources =
                List.of(Files.writeString(other.resolve("mcp.json"), """
                {"mcpServers": {"a": {"command": "mcp-server-memory"},
                                "b": {"command": "mcp-server-memory", "undo": false},
                                "c": {"command": "mcp-server-memory", "undo": "own.js"}}}
                """).toString());

        var _ = configuration().importFrom(sources, false);

        assertThat(saved().findValuesAsString("undo")).containsExactly("memory", "false", recipes.toString());
        assertThat(configuration().importFrom(sources, false).findValuesAsString("outcome"))
                .containsOnly("present");
        List<String> losses = new ArrayList<>();
        assertThat(configuration().export("cursor", losses::add)).doesNotContain("undo");
        assertThat(losses).containsExactly("b loses undo", "c loses undo");
    }

    @ParameterizedTest
    @CsvSource({
        "'\"files\"', must be \"filesystem\"",
        "true, must be \"filesystem\"",
        "'\"absent.js\"', there is no such file"
    })
    void aWrongValueIsRefused(String value, String message) {
        JsonNode entry = Json.parse("{\"command\": \"x\", \"undo\": " + value + "}");

        assertThatThrownBy(() -> configuration().add("one", entry, false))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("mcpServers.one.undo", message);
    }

    private Configuration configuration() {
        return Codemode.builder().environment(Map.of()).home(home).configuration();
    }

    private JsonNode saved() throws IOException {
        return Json.parse(Files.readString(home.resolve("config.json")));
    }
}
