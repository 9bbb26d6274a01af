package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An agent's connection to {@code codemode serve}, with the protocol in plain sight. */
final class Window implements AutoCloseable {
    final Process process;
    private final BufferedReader replies;
    private final Writer requests;
    private long lastId;

    Window(ProcessBuilder serve) throws IOException {
        process = serve.redirectError(ProcessBuilder.Redirect.DISCARD).start();
        replies = process.inputReader(UTF_8);
        requests = process.outputWriter(UTF_8);
        send("initialize", Map.of("protocolVersion", "2025-11-25", "capabilities", Map.of()));
        assertThat(response().has("result")).isTrue();
    }

    /** Does not wait for the reply. */
    void start(Map<String, Object> arguments) throws IOException {
        send("tools/call", Map.of("name", "execute_code", "arguments", arguments));
    }

    JsonNode execute(Map<String, Object> arguments) throws IOException {
        start(arguments);
        return reply();
    }

    JsonNode result(String code) throws IOException {
        JsonNode reply = execute(Map.of("code", code));
        assertThat(reply.has("result")).as(reply.toString()).isTrue();
        return reply.path("result");
    }

    JsonNode reply() throws IOException {
        return Json.parse(response().requiredAt("/result/content/0/text").stringValue());
    }

    @Override
    public void close() throws IOException {
        requests.close();
        process.onExit().join();
    }

    private void send(String method, Object params) throws IOException {
        requests.append(Json.write(Map.of("jsonrpc", "2.0", "id", ++lastId, "method", method, "params", params)))
                .append('\n')
                .flush();
    }

    /** It must be to the latest request: nothing is answered twice. */
    private JsonNode response() throws IOException {
        JsonNode message = Json.parse(replies.readLine());
        if (!message.has("id")) {
            return response();
        }
        assertThat(message.path("id").longValue()).isEqualTo(lastId);
        return message;
    }
}
