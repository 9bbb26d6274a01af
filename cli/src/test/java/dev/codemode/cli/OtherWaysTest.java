package dev.codemode.cli;

import static dev.codemode.cli.User.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Plans, plain language and exported definitions, through the launcher. */
@Tag("slow")
class OtherWaysTest {
    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
    }

    @Test
    void aPlanIsDrawnAndRun() throws Exception {
        Files.writeString(user.folder.resolve("plan.yaml"), """
                tasks:
                  - {id: t1, tool: up.add, arguments: {a: $arg.n, b: 2}}
                  - {id: t2, code: deps.t1.sum * 2}
                """);
        assertThat(user.run("plan", "plan.yaml", "--mermaid").stdout()).contains("t1 --> t2");
        assertThat(user.run("plan", "plan.yaml", "--arg", "{\"n\": 1}").stdout())
                .isEqualTo("{\"t1\":{\"sum\":3},\"t2\":6}\n");
        assertThat(user.run("tools", "--format", "anthropic").json().findValuesAsString("name"))
                .contains("up_add", "up_odd_schema");
    }

    @Test
    void theClientsModelWritesAScript() throws Exception {
        user.configure("{\"expose\": [\"generate_code\"]}");
        Object call = Map.of("name", "generate_code", "arguments", Map.of("task", "add 1 and 2"));
        JsonNode session = user.agent(
                Map.of("calls", List.of(call), "sample", List.of("up.ad({a: 1, b: 2})", "up.add({a: 1, b: 2})")),
                User.LAUNCHER,
                "serve");
        assertThat(text(session, 0)).contains("\"result\":{\"sum\":3}", "\"code\":\"up.add(");
        assertThat(session.at("/questions/1").stringValue()).contains("Did you mean up.add?");
        assertThat(user.run("code", "add").stderr()).contains("codemode.model");
    }

    @Test
    void aConfiguredModelsScriptIsSaved() throws Exception {
        HttpServer model =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
                    try (exchange) {
                        exchange.sendResponseHeaders(200, 0);
                        exchange.getResponseBody()
                                .write(
                                        "{\"choices\": [{\"message\": {\"content\": \"(await up.add({a: 1, b: 2})).sum\"}}]}"
                                                .getBytes(UTF_8));
                    }
                });
        model.start();
        try {
            user.configure(
                    "{\"model\": {\"provider\": \"ollama\", \"name\": \"m\", \"baseUrl\": \"http://127.0.0.1:%d\"}}"
                            .formatted(model.getAddress().getPort()));
            User.Output output = user.run("code", "Add one and two", "--save", "three");
            assertThat(output.stdout()).isEqualTo("3\n");
            assertThat(output.stderr()).contains("up.add(", "saved as the snippet three");
            assertThat(user.run("snippets", "list").stdout()).contains("Add one and two");
        } finally {
            model.stop(0);
        }
    }
}
