package dev.codemode.benchmarks.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.model.ModelApi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A provider on the loopback address, whose model is a function. As Ollama, it gives no usage figures. */
final class MockProvider implements AutoCloseable {
    static final String KEY = "key-4c1f09d27be3";
    static final int INPUT_TOKENS = 1000;
    static final int OUTPUT_TOKENS = 10;

    /** A request, in any format. The results are those of all calls so far. */
    record Request(String system, String prompt, List<String> tools, List<String> results) {}

    record Call(String tool, Map<String, ?> arguments) {}

    record Answer(String text, List<Call> calls) {
        static Answer say(String text) {
            return new Answer(text, List.of());
        }

        static Answer call(String tool, Map<String, ?> arguments) {
            return new Answer("", List.of(new Call(tool, arguments)));
        }
    }

    final List<Request> requests = new CopyOnWriteArrayList<>();

    private final ModelApi api;
    private final Function<Request, Answer> model;
    private final HttpServer server;

    /** An exception from the model becomes HTTP 400, with its message. */
    MockProvider(ModelApi api, Function<Request, Answer> model) throws IOException {
        this.api = api;
        this.model = model;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext(api == ModelApi.ANTHROPIC ? "/v1/messages" : "/v1/chat/completions", this::serve);
        server.start();
    }

    String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode body = Json.parseUtf8(exchange.getRequestBody().readAllBytes());
            Object response;
            try {
                response = api == ModelApi.ANTHROPIC ? asAnthropic(body) : asOpenAi(body);
                exchange.sendResponseHeaders(200, 0);
            } catch (RuntimeException e) {
                response = Map.of("error", Map.of("message", String.valueOf(e.getMessage())));
                exchange.sendResponseHeaders(400, 0);
            }
            exchange.getResponseBody().write(Json.write(response).getBytes(UTF_8));
        }
    }

    private JsonNode asAnthropic(JsonNode body) {
        List<String> results = new ArrayList<>();
        for (JsonNode message : body.path("messages")) {
            for (JsonNode block : message.path("content")) {
                if (block.has("tool_use_id")) {
                    results.add(result(block.path("tool_use_id"), block.path("content"), results));
                }
            }
        }
        Answer answer = ask(body.path("system"), body.at("/messages/0/content"), toolNames(body, "/name"), results);
        ObjectNode response = Json.object().put("stop_reason", answer.calls().isEmpty() ? "end_turn" : "tool_use");
        ArrayNode content = response.putArray("content");
        if (!answer.text().isEmpty()) {
            content.addObject().put("type", "text").put("text", answer.text());
        }
        int id = results.size();
        for (Call call : answer.calls()) {
            content.addObject()
                    .put("type", "tool_use")
                    .put("id", "id" + id++)
                    .put("name", call.tool())
                    .putPOJO("input", call.arguments());
        }
        response.putObject("usage").put("input_tokens", INPUT_TOKENS).put("output_tokens", OUTPUT_TOKENS);
        return response;
    }

    private JsonNode asOpenAi(JsonNode body) {
        List<String> results = new ArrayList<>();
        for (JsonNode message : body.path("messages")) {
            if (message.has("tool_call_id")) {
                results.add(result(message.path("tool_call_id"), message.path("content"), results));
            }
        }
        Answer answer = ask(
                body.at("/messages/0/content"),
                body.at("/messages/1/content"),
                toolNames(body, "/function/name"),
                results);
        ObjectNode response = Json.object();
        ObjectNode message = response.putArray("choices")
                .addObject()
                .put("finish_reason", answer.calls().isEmpty() ? "stop" : "tool_calls")
                .putObject("message")
                .put("role", "assistant")
                .put("content", answer.text());
        int id = results.size();
        for (Call call : answer.calls()) {
            message.withArrayProperty("tool_calls")
                    .addObject()
                    .put("id", "id" + id++)
                    .put("type", "function")
                    .putObject("function")
                    .put("name", call.tool())
                    .put("arguments", Json.write(call.arguments()));
        }
        if (api == ModelApi.OPENAI) {
            response.putObject("usage").put("prompt_tokens", INPUT_TOKENS).put("completion_tokens", OUTPUT_TOKENS);
        }
        return response;
    }

    private Answer ask(JsonNode system, JsonNode prompt, List<String> tools, List<String> results) {
        Request request = new Request(system.stringValue(), prompt.stringValue(), tools, results);
        requests.add(request);
        return model.apply(request);
    }

    private static String result(JsonNode id, JsonNode content, List<String> earlier) {
        if (!id.stringValue().equals("id" + earlier.size())) {
            throw new IllegalArgumentException("no call is waiting for the result " + id);
        }
        return content.stringValue();
    }

    private static List<String> toolNames(JsonNode body, String pointer) {
        List<String> names = body.path("tools")
                .valueStream()
                .map(tool -> tool.at(pointer).stringValue())
                .toList();
        if (!names.stream().allMatch(name -> name.matches("[\\w-]{1,64}"))) {
            throw new IllegalArgumentException("invalid tool name in " + names);
        }
        return names;
    }
}
