package dev.codemode.connectors.model;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Tool calls in OpenAI's Chat Completions API, which Ollama and many others also speak. */
final class OpenAiToolCalls implements ToolCallFormat {
    private int idsMade;

    @Override
    public JsonNode declaration(Tool tool) {
        return Json.object()
                .put("type", "function")
                .set(
                        "function",
                        Json.object()
                                .put("name", tool.name())
                                .put("description", tool.description())
                                .set("parameters", ToolCallFormat.parameters(tool)));
    }

    @Override
    public Optional<JsonNode> messageIn(JsonNode response) {
        if (!(response.at("/choices/0/message") instanceof ObjectNode message)) {
            return Optional.empty();
        }
        // Some compatible servers give a call no id, though its result has to name one.
        for (JsonNode call : message.path("tool_calls")) {
            if (call instanceof ObjectNode object && Json.text(call.path("id")).isEmpty()) {
                idsMade++;
                object.put("id", "call_" + idsMade);
            }
        }
        return Optional.of(message);
    }

    @Override
    public Turn turn(JsonNode message, JsonNode response) {
        JsonNode content = message.path("content");
        return new Turn(
                content.isArray()
                        ? content.valueStream()
                                .map(part -> Json.text(part.path("text")))
                                .collect(joining())
                        : Json.text(content),
                message.path("tool_calls")
                        .valueStream()
                        .map(OpenAiToolCalls::call)
                        .toList(),
                response.optional("usage")
                        .filter(usage -> usage.path("prompt_tokens").asLong(0) > 0)
                        .map(usage -> new Turn.Usage(
                                usage.path("prompt_tokens").asLong(0),
                                usage.path("completion_tokens").asLong(0))),
                Json.text(response.at("/choices/0/finish_reason")).matches("length|content_filter"));
    }

    @Override
    public List<JsonNode> messages(List<Turn.Result> results) {
        return results.stream()
                .<JsonNode>map(result -> Json.object()
                        .put("role", "tool")
                        .put("tool_call_id", result.call().id())
                        .put("content", result.text()))
                .toList();
    }

    private static Turn.Call call(JsonNode call) {
        return new Turn.Call(
                Json.text(call.path("id")),
                Json.text(call.at("/function/name")),
                arguments(call.at("/function/arguments")));
    }

    /** They should be JSON in a string, but also come as an object, or as nothing for a tool without parameters. */
    private static JsonNode arguments(JsonNode given) {
        if (given.isObject()) {
            return given;
        }
        return Json.text(given).isBlank() ? Json.object() : Json.parseOrString(Json.text(given));
    }
}
