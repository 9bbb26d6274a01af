package dev.codemode.example.sdk;

import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The tools of a lending library, as any server of the SDK has them. Nothing here knows of codemode. */
final class LibraryTools {
    private final Map<String, Integer> daysLeftByTitle =
            new ConcurrentHashMap<>(Map.of("Emma", 12, "Middlemarch", 1, "Ulysses", 0));

    List<SyncToolSpecification> all() {
        McpSchema.Tool listLoans = McpSchema.Tool.builder("list_loans", Map.of("type", "object"))
                .description("List the books on loan, with the days left for each")
                .annotations(
                        McpSchema.ToolAnnotations.builder().readOnlyHint(true).build())
                .build();
        McpSchema.Tool renew = McpSchema.Tool.builder(
                        "renew",
                        Map.of(
                                "type",
                                "object",
                                "properties",
                                Map.of("title", Map.of("type", "string")),
                                "required",
                                List.of("title")))
                .description("Extend a loan by two weeks")
                .build();
        return List.of(
                new SyncToolSpecification(listLoans, (_, _) -> resultOf(Map.of("loans", loans()))),
                new SyncToolSpecification(
                        renew,
                        (_, request) ->
                                resultOf(renew((String) request.arguments().get("title")))));
    }

    private List<Map<String, Object>> loans() {
        return daysLeftByTitle.keySet().stream().sorted().map(this::loan).toList();
    }

    private Map<String, Object> renew(@Nullable String title) {
        if (title == null || daysLeftByTitle.computeIfPresent(title, (_, days) -> days + 14) == null) {
            throw new IllegalArgumentException(title + " is not on loan");
        }
        return loan(title);
    }

    private Map<String, Object> loan(String title) {
        return Map.of("title", title, "daysLeft", daysLeftByTitle.getOrDefault(title, 0));
    }

    private static McpSchema.CallToolResult resultOf(Map<String, Object> value) {
        return McpSchema.CallToolResult.builder().structuredContent(value).build();
    }
}
