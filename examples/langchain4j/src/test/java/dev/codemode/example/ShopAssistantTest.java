package dev.codemode.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs the fat jar, with a scripted model on loopback. */
class ShopAssistantTest {
    private static final String SCRIPT = """
            const due: number = (await shop.orders()).filter(order => !order.paid).reduce((sum, order) => sum + order.total, 0)
            await shop.remind({customer: "south", text: new Intl.NumberFormat("en").format(due).replace(/,/, " ")})
            return [due, (await searchTools("reminder"))[0].path]""";

    private final List<JsonNode> requests = new CopyOnWriteArrayList<>();

    @Test
    void theAssistantCallsItsOwnToolsFromAFatJar(@TempDir Path home) throws Exception {
        HttpServer model =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", this::answer);
        model.start();
        try {
            ProcessBuilder command = new ProcessBuilder(
                            System.getProperty("java.home") + "/bin/java",
                            "-jar",
                            "target/shop-assistant.jar",
                            "http://127.0.0.1:" + model.getAddress().getPort(),
                            "scripted",
                            "Remind whoever owes us money")
                    .redirectErrorStream(true);
            command.environment().put("CODEMODE_HOME", home.toString());
            String output = new String(command.start().getInputStream().readAllBytes(), UTF_8);

            assertThat(output).contains("To south: 4 999", "\"result\":[4999,\"shop.remind\"]");
            assertThat(requests.getFirst().path("tools").toString())
                    .contains("execute_code", "function orders(", "In cents");
        } finally {
            model.stop(0);
        }
    }

    /** Calls the tool, and then repeats what it said. */
    private void answer(HttpExchange exchange) throws IOException {
        requests.add(Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
        Object call = Map.of(
                "id",
                "1",
                "type",
                "function",
                "function",
                Map.of("name", "execute_code", "arguments", Json.write(Map.of("code", SCRIPT))));
        Object message = requests.size() == 1
                ? Map.of("role", "assistant", "tool_calls", List.of(call))
                : Map.of("role", "assistant", "content", requests.getLast().at("/messages/2/content"));
        try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(Json.write(Map.of("choices", List.of(Map.of("message", message))))
                            .getBytes(UTF_8));
        }
    }
}
