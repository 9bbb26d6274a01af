package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Twelve users, u1 to u12, with three orders each. The order oN has a total of ten times N. */
final class FakeShop implements ToolSource {
    static final int ORDERS_PER_USER = 3;

    private static final String TOOLS = """
            [{"name": "get_user", "annotations": {"readOnlyHint": true}},
             {"name": "get_order", "annotations": {"readOnlyHint": true}},
             {"name": "query", "annotations": {"readOnlyHint": true}},
             {"name": "cancel", "annotations": {"readOnlyHint": false}}]
            """;
    private static final Pattern CONDITION = Pattern.compile("total > (\\d+)|status = '(\\w+)'");

    private final AtomicInteger calls = new AtomicInteger();

    int calls() {
        return calls.get();
    }

    @Override
    public String name() {
        return "shop";
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return CompletableFuture.completedFuture(new Listing(
                "", Json.parse(TOOLS).valueStream().map(Tool::fromMcp).toList()));
    }

    @Override
    public ToolResult call(ToolCall call) {
        calls.incrementAndGet();
        call.onSent().run();
        JsonNode arguments = call.arguments();
        return ToolResult.of(
                switch (call.tool().name()) {
                    case "get_user" -> user(numberIn(arguments.path("user_id")));
                    case "get_order" -> order(numberIn(arguments.path("order_id")));
                    case "query" -> query(Json.text(arguments.path("sql")));
                    default -> arguments;
                });
    }

    private static JsonNode user(int number) {
        ObjectNode user = Json.object().put("id", "u" + number);
        IntStream.rangeClosed(1, ORDERS_PER_USER)
                .forEach(own -> user.withArrayProperty("orders").add("o" + ((number - 1) * ORDERS_PER_USER + own)));
        return user;
    }

    private static JsonNode order(int number) {
        return Json.object()
                .put("id", "o" + number)
                .put("status", number == 35 ? "new" : number % 3 == 0 ? "delivered" : "pending")
                .put("total", number * 10);
    }

    private static JsonNode query(String sql) {
        Matcher where = CONDITION.matcher(sql);
        boolean isNarrowed = where.find();
        return Json.array()
                .addAll(IntStream.rangeClosed(1, 12 * ORDERS_PER_USER)
                        .mapToObj(FakeShop::order)
                        .filter(order -> !isNarrowed
                                || (where.group(1) == null
                                        ? Json.text(order.path("status")).equals(where.group(2))
                                        : order.path("total").intValue() > Integer.parseInt(where.group(1))))
                        .toList());
    }

    private static int numberIn(JsonNode id) {
        return Integer.parseInt(Json.text(id).substring(1));
    }
}
