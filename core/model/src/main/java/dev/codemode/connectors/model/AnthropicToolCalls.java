package dev.codemode.connectors.model;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Tool calls in Anthropic's Messages API. */
final class AnthropicToolCalls implements ToolCallFormat {
    @Override
    public JsonNode declaration(Tool tool) {
        return Json.object()
                .put("name", tool.name())
                .put("description", tool.description())
                .set("input_schema", ToolCallFormat.parameters(tool));
    }

    @Override
    public Optional<JsonNode> messageIn(JsonNode response) {
        return response.optional("content")
                .filter(JsonNode::isArray)
                .map(content -> Json.object().put("role", "assistant").set("content", content));
    }

    @Override
    public Turn turn(JsonNode message, JsonNode response) {
        return new Turn(
                blocks(message, "text")
                        .map(block -> Json.text(block.path("text")))
                        .collect(joining()),
                blocks(message, "tool_use")
                        .map(block -> new Turn.Call(
                                Json.text(block.path("id")), Json.text(block.path("name")), block.path("input")))
                        .toList(),
                response.optional("usage")
                        .filter(usage -> usage.path("input_tokens").isNumber())
                        .map(AnthropicToolCalls::usage),
                Json.text(response.path("stop_reason")).matches("max_tokens|model_context_window_exceeded|refusal"));
    }

    /** All the results of a turn have to be in the one message that follows it. */
    @Override
    public List<JsonNode> messages(List<Turn.Result> results) {
        ArrayNode blocks = Json.array();
        results.forEach(result -> blocks.addObject()
                .put("type", "tool_result")
                .put("tool_use_id", result.call().id())
                .put("content", result.text())
                .put("is_error", result.isError()));
        return List.of(Json.object().put("role", "user").set("content", blocks));
    }

    /** {@code input_tokens} leaves out what was read from the cache or written to it. */
    private static Turn.Usage usage(JsonNode usage) {
        return new Turn.Usage(
                Stream.of("input_tokens", "cache_read_input_tokens", "cache_creation_input_tokens")
                        .mapToLong(key -> usage.path(key).asLong(0))
                        .sum(),
                usage.path("output_tokens").asLong(0));
    }

    private static Stream<JsonNode> blocks(JsonNode message, String type) {
        return message.path("content")
                .valueStream()
                .filter(block -> Json.text(block.path("type")).equals(type));
    }
}
