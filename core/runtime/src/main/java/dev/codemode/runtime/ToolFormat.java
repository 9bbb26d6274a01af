package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.agent.ToolDefinition;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** How a model provider's API spells tools, calls of them, and their results. */
public enum ToolFormat {
    /**
     * Chat Completions: an element of {@code tool_calls} comes in, and a message of the role {@code tool} goes back.
     */
    OPENAI,

    /** Messages: a {@code tool_use} block comes in, and a {@code tool_result} block goes back. */
    ANTHROPIC,

    /**
     * The definitions are {@code functionDeclarations}. A part with a {@code functionCall} comes in, and one with a
     * {@code functionResponse} goes back.
     */
    GEMINI;

    JsonNode describe(List<ToolDefinition> tools) {
        ArrayNode described = Json.array();
        for (ToolDefinition tool : tools) {
            ObjectNode function = this == OPENAI
                    ? described.addObject().put("type", "function").putObject("function")
                    : described.addObject();
            String key = switch (this) {
                case OPENAI -> "parameters";
                case ANTHROPIC -> "input_schema";
                case GEMINI -> "parametersJsonSchema";
            };
            function.put("name", tool.name())
                    .put("description", tool.description())
                    .set(key, plainObject(tool.inputSchema()));
        }
        return described;
    }

    String nameIn(JsonNode call) {
        return Json.text(function(call).path("name"));
    }

    JsonNode argumentsIn(JsonNode call) {
        JsonNode arguments = function(call).path(this == OPENAI ? "arguments" : this == ANTHROPIC ? "input" : "args");
        return arguments.isObject() ? arguments : parseArguments(Json.text(arguments));
    }

    JsonNode result(JsonNode call, AgentTools.Response response) {
        return switch (this) {
            case OPENAI ->
                Json.object()
                        .put("role", "tool")
                        .set("tool_call_id", call.get("id"))
                        .put("content", response.text());
            case ANTHROPIC ->
                Json.object()
                        .put("type", "tool_result")
                        .set("tool_use_id", call.get("id"))
                        .put("content", response.text())
                        .put("is_error", response.isError());
            case GEMINI ->
                Json.object()
                        .set(
                                "functionResponse",
                                function(call)
                                        .asObject()
                                        .deepCopy()
                                        .retain("id", "name")
                                        .set(
                                                "response",
                                                Json.object()
                                                        .put(
                                                                response.isError() ? "error" : "output",
                                                                response.text())));
        };
    }

    /** What is not JSON stays a string, which every tool refuses. */
    static JsonNode parseArguments(String json) {
        return json.isBlank() ? Json.object() : Json.parseOrString(json);
    }

    private JsonNode function(JsonNode call) {
        String key = this == OPENAI ? "function" : "functionCall";
        return call.has(key) ? call.path(key) : call;
    }

    /**
     * Providers refuse alternatives at the top. Their properties are kept, and the gate still checks the whole schema.
     */
    private static JsonNode plainObject(JsonNode schema) {
        ObjectNode plain = schema.asObject().deepCopy().without("$schema");
        for (String keyword : List.of("allOf", "anyOf", "oneOf")) {
            plain.path(keyword)
                    .forEach(branch -> branch.path("properties")
                            .forEachEntry(plain.withObjectProperty("properties")::putIfAbsent));
            plain.remove(keyword);
        }
        return plain;
    }
}
