package dev.codemode.benchmarks.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.model.ModelApi;
import dev.codemode.connectors.model.ModelEndpoint;
import dev.codemode.runtime.internal.common.Secrets;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentTest {
    @TempDir
    Path folder;

    @Test
    void theModelIsGivenAServersInstructions() throws Exception {
        Path server = Path.of(
                System.getProperty("codemode.root"), "node_modules/@modelcontextprotocol/server-everything/dist");
        try (MockProvider provider = new MockProvider(ModelApi.OPENAI, _ -> MockProvider.Answer.say("Hello."));
                Toolbox toolbox = start(server.resolve("index.js"))) {
            ModelEndpoint endpoint = new ModelEndpoint(
                    ModelApi.OPENAI, URI.create(provider.address()), "", "mock", 100, Duration.ofSeconds(30));

            new Agent(new UserModel(endpoint, new Secrets()), 1, 1).chat("Hello.", toolbox, folder);

            assertThat(provider.requests.getFirst().system())
                    .contains(Files.readString(server.resolve("docs/instructions.md"))
                            .strip());
        }
    }

    @Test
    void aServerThatDoesNotStartStopsTheBenchmark() {
        assertThatThrownBy(() -> start(folder.resolve("missing.js")))
                .isInstanceOf(BenchmarkException.class)
                .hasMessageStartingWith("a server did not start");
    }

    private Toolbox start(Path script) {
        Map<String, Object> entry = Map.of("command", "node", "args", List.of(script.toString()));
        return Toolbox.start(Json.write(Map.of("mcpServers", Map.of("demo", entry))), folder, System.getenv());
    }
}
