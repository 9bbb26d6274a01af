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
    private final CompletableFuture<Listing> listing = CompletableFuture.completedFuture(new Listing(
            "",
            Json.parse("""
            [{"name": "list", "inputSchema": {"type": "object", "required": ["count"],
                "properties": {"count": {"type": "integer"}, "state": {"type": "string", "enum": ["open", "closed"]}}}},
             {"name": "get", "inputSchema": {"type": "object", "required": ["id"], "properties": {"id": {"type": "number"}}}}]
            """)
                    .valueStream()
                    .map(tool -> Tool.fromMcp(
                            tool.asObject().set("annotations", Json.object().put("readOnlyHint", true))))
                    .toList()));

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
        String text = arguments.has("id")
                ? item(arguments.path("id").intValue())
                : IntStream.range(0, arguments.path("count").intValue())
                        .mapToObj(WarmUpTools::item)
                        .collect(joining(",", "[", "]"));
        return new ToolResult(Json.parse(Json.write(ToolResult.ofText(text).raw())));
    }

    private static String item(int id) {
        return "{\"id\":" + id + ",\"title\":\"" + (id % 2 == 0 ? "Fix" : "Drop") + " item number " + id
                + "\",\"state\":\"open\",\"updated\":\"2000-0" + (1 + id % 9)
                + "-01\",\"labels\":[\"a\",\"b\"],\"author\":{\"name\":\"user" + id % 7 + "\"}}";
    }
}
