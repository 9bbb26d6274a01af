package dev.codemode.sdk;

import dev.codemode.catalog.Json;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import tools.jackson.databind.JsonNode;

/** Tools as the SDK's servers have them. Each write is noted. */
final class Shop {
    final List<String> writes = new CopyOnWriteArrayList<>();

    List<SyncToolSpecification> tools() {
        return List.of(
                tool(
                        "add",
                        true,
                        (_, request) -> Map.of(
                                "sum",
                                (Double) request.arguments().get("a")
                                        + (Integer) request.arguments().get("b"))),
                tool(
                        "order",
                        false,
                        (_, request) -> write("order " + request.arguments().get("id"))),
                tool("order_slowly", false, (_, _) -> {
                    var _ = write("slow order");
                    LockSupport.parkNanos(Duration.ofSeconds(10).toNanos());
                    return Map.of();
                }),
                tool("order_and_throw", false, (_, _) -> {
                    throw new IllegalStateException(
                            "the till broke after " + write("order").size() + " step");
                }),
                tool("refuse", false, (_, _) -> {
                    throw McpError.builder(McpSchema.ErrorCodes.INVALID_PARAMS)
                            .message("no such item")
                            .build();
                }),
                tool("greet", true, (exchange, request) -> {
                    if (request.progressToken() != null) {
                        exchange.progressNotification(McpSchema.ProgressNotification.builder(request.progressToken(), 1)
                                .build());
                    }
                    return exchange.createElicitation(McpSchema.ElicitRequest.builder(
                                            "Who?",
                                            Map.of(
                                                    "type",
                                                    "object",
                                                    "properties",
                                                    Map.of("name", Map.of("type", "string"))))
                                    .build())
                            .content();
                }),
                tool(
                        "tenant",
                        true,
                        (exchange, _) -> Map.of(
                                "tenant",
                                String.valueOf(exchange.transportContext().get("tenant")))));
    }

    static McpSchema.CallToolRequest script(String code) {
        return McpSchema.CallToolRequest.builder("execute_code")
                .arguments(Map.of("code", code))
                .build();
    }

    static JsonNode replyIn(Object result) {
        return Json.parse(SdkJson.tree(result).at("/content/0/text").stringValue());
    }

    private Map<String, Object> write(String what) {
        writes.add(what);
        return Map.of("done", what);
    }

    private static SyncToolSpecification tool(
            String name,
            boolean readOnly,
            BiFunction<McpSyncServerExchange, McpSchema.CallToolRequest, Map<String, Object>> work) {
        return new SyncToolSpecification(
                McpSchema.Tool.builder(name, Map.of("type", "object"))
                        .annotations(McpSchema.ToolAnnotations.builder()
                                .readOnlyHint(readOnly)
                                .build())
                        .build(),
                (exchange, request) -> McpSchema.CallToolResult.builder()
                        .structuredContent(work.apply(exchange, request))
                        .build());
    }
}
