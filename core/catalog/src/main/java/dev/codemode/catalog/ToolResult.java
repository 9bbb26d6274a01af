package dev.codemode.catalog;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A tool's answer, in the shape of an MCP {@code tools/call} result. */
public record ToolResult(JsonNode raw) {

    /** A result that reaches the script as exactly this value, even if it is a string that looks like JSON. */
    public static ToolResult of(JsonNode value) {
        return new ToolResult(withText(value.isString() ? value.stringValue() : Json.write(value))
                .set("structuredContent", value));
    }

    /** A result that reaches the script parsed, if it is a JSON object or array, and else as it is. */
    public static ToolResult ofText(String text) {
        return new ToolResult(withText(text));
    }

    public static ToolResult error(String message, JsonNode data) {
        return new ToolResult(withText(message).put("isError", true).set("structuredContent", data));
    }

    public static ToolResult error(String message) {
        return new ToolResult(withText(message).put("isError", true));
    }

    public boolean isError() {
        return Json.isTrue(raw.path("isError"));
    }

    /** The text blocks, a line apart. */
    public String text() {
        return blocks().stream()
                .filter(ToolResult::isText)
                .map(block -> block.path("text").stringValue())
                .collect(joining("\n"));
    }

    public Optional<JsonNode> structured() {
        return Optional.ofNullable(raw.get("structuredContent")).filter(value -> !value.isNull());
    }

    /** The addresses of the resources that it links to. */
    public List<String> links() {
        return blocks().stream()
                .filter(block -> Json.text(block.path("type")).equals("resource_link"))
                .map(block -> Json.text(block.path("uri")))
                .toList();
    }

    /** What a call to the tool resolves to in a script, as JSON. */
    public String valueJson(Tool tool) {
        Optional<JsonNode> structured = structured();
        if (structured.isPresent()) {
            JsonNode value = structured.get();
            boolean boxed = tool.boxesResult() || Json.isTrue(raw.at("/_meta/fastmcp/wrap_result"));
            return Json.write(boxed && value.has("result") ? value.path("result") : value);
        }
        List<JsonNode> blocks = blocks();
        return switch (blocks.size()) {
            case 0 -> "null";
            case 1 -> blockJson(blocks.getFirst());
            default -> blocks.stream().map(ToolResult::blockJson).collect(joining(",", "[", "]"));
        };
    }

    private List<JsonNode> blocks() {
        JsonNode content = raw.path("content");
        return content.isArray() ? content.valueStream().toList() : List.of();
    }

    private static String blockJson(JsonNode block) {
        if (!isText(block)) {
            return Json.write(block);
        }
        String text = block.path("text").stringValue();
        return Json.isContainer(text) ? text : Json.write(block.path("text"));
    }

    private static boolean isText(JsonNode block) {
        return Json.text(block.path("type")).equals("text")
                && block.path("text").isString();
    }

    private static ObjectNode withText(String text) {
        ObjectNode result = Json.object();
        result.putArray("content").addObject().put("type", "text").put("text", text);
        return result;
    }
}
