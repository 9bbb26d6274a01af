package dev.codemode.runtime.internal.gateway;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** The tools that {@link JitWarmUp} calls. What goes in and out is text on the way, as it is for a real server. */
final class WarmUpTools implements ToolSource {
    private static final String TOOLS = """
            [{"name": "list", "annotations": {"readOnlyHint": true}, "inputSchema": {"type": "object", "required": ["count"],
                "properties": {"count": {"type": "integer"}, "state": {"type": "string", "enum": ["open", "closed"]}}}},
             {"name": "get", "annotations": {"readOnlyHint": true},
                "inputSchema": {"type": "object", "required": ["id"], "properties": {"id": {"type": "number"}}}},
             {"name": "read", "annotations": {"readOnlyHint": true}, "inputSchema": {"type": "object",
                "$schema": "http://json-schema.org/draft-07/schema#", "properties": {"path": {"type": "string"}}}},
             {"name": "save", "inputSchema": {"type": "object", "properties": {"path": {"type": "string"},
                "entries": {"type": "array", "items": {"type": "object", "required": ["notes"]}}}}}]
            """;

    private final CompletableFuture<Listing> listing = CompletableFuture.completedFuture(
            new Listing("", Json.parse(TOOLS).valueStream().map(Tool::fromMcp).toList()));

    @Override
    public String name() {
        return "practice";
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return listing;
    }

    @Override
    public ToolResult call(ToolCall call) {
        call.onSent().run();
        JsonNode arguments = Json.parse(Json.write(call.arguments()));
        ToolResult result = switch (call.tool().name()) {
            case "list" ->
                ToolResult.ofText(IntStream.range(0, arguments.path("count").intValue())
                        .mapToObj(WarmUpTools::item)
                        .collect(joining(",", "[", "]")));
            case "get" -> ToolResult.ofText(item(arguments.path("id").intValue()));
            case "read" ->
                ToolResult.of(Json.object()
                        .put(
                                "content",
                                IntStream.range(0, 12)
                                        .mapToObj(WarmUpTools::line)
                                        .collect(joining()))
                        .put("size", 0.5));
            default -> ToolResult.ofText("Saved.");
        };
        return new ToolResult(Json.parse(Json.write(result.raw())));
    }

    private static String line(int number) {
        return "Product " + number % 5 + "; " + number + ".25; shelf " + number + "\n";
    }

    private static String item(int id) {
        return "{\"id\":" + id + ",\"title\":\"" + (id % 2 == 0 ? "Fix" : "Drop") + " item number " + id
                + "\",\"state\":\"open\",\"updated\":\"2000-0" + (1 + id % 9)
                + "-01\",\"labels\":[\"a\",\"b\"],\"author\":{\"name\":\"user" + id % 7 + "\"}}";
    }
}
