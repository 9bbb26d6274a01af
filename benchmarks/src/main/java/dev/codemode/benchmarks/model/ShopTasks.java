package dev.codemode.benchmarks.model;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import dev.codemode.benchmarks.model.OfficeState.Kind;
import dev.codemode.catalog.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The tasks on the shop. */
final class ShopTasks {
    private record Customer(String name, BigDecimal value) {}

    private ShopTasks() {}

    static Task orderSummary(OfficeState state, int pass) {
        List<String> customers = some(withPendingOrders(state), pass);
        return Task.question(
                "For the shop's customers %s taken together: how many orders do they have in each status, and what is the total value of their pending orders?"
                        .formatted(String.join(", ", customers)),
                "{\"counts\": {\"<status>\": <number>}, \"pendingValue\": <number>}",
                Map.of(
                        "counts",
                        orders(state, customers).collect(groupingBy(ShopTasks::status, counting())),
                        "pendingValue",
                        value(orders(state, customers, "pending"))),
                Comparison.ANY_ORDER);
    }

    static Task cancelPending(OfficeState state, int pass) {
        List<String> customers = some(withPendingOrders(state).reversed(), pass);
        String reason = pass % 2 == 0 ? "no longer needed" : "ordered by mistake";
        return Task.change(
                "Cancel all pending orders of the shop's customers %s, with the reason \"%s\"."
                        .formatted(String.join(", ", customers), reason),
                orders(state, customers, "pending")
                        .collect(toMap(
                                order -> Kind.ORDER.named(id(order)),
                                order -> order.asObject()
                                        .deepCopy()
                                        .put("status", "cancelled")
                                        .put("cancel_reason", reason))));
    }

    static Task largeOrders(OfficeState state, int pass) {
        List<String> customers = some(state.names(Kind.USER).reversed(), pass);
        BigDecimal least = BigDecimal.valueOf(150 + 25L * pass);
        return Task.question(
                "Which orders of the shop's customers %s have a total above %s, whatever their status?"
                        .formatted(String.join(", ", customers), least),
                "{\"orders\": [\"<order id>\"]}",
                Map.of(
                        "orders",
                        orders(state, customers)
                                .filter(order -> total(order).compareTo(least) > 0)
                                .map(ShopTasks::id)
                                .toList()),
                Comparison.ANY_ORDER);
    }

    static Task cheapVariants(OfficeState state, int pass) {
        String product = state.names(Kind.PRODUCT).get(pass);
        BigDecimal most = BigDecimal.valueOf(120 - 10L * pass);
        return Task.question(
                "Which variants of the shop's product \"%s\" are available and cost less than %s?"
                        .formatted(product, most),
                "{\"items\": [\"<item id>\"]}",
                Map.of(
                        "items",
                        state.get(Kind.PRODUCT, product)
                                .path("variants")
                                .valueStream()
                                .filter(variant -> Json.isTrue(variant.path("available"))
                                        && variant.path("price").decimalValue().compareTo(most) < 0)
                                .map(variant -> variant.path("item_id"))
                                .toList()),
                Comparison.ANY_ORDER);
    }

    static Task topCustomers(OfficeState state, int pass) {
        String city =
                state.all(Kind.USER).map(ShopTasks::city).distinct().toList().get(pass);
        int count = 2 + pass % 3;
        return Task.question(
                "Who are the shop's top %d customers in %s, by the total value of their delivered orders? Put the highest first."
                        .formatted(count, city),
                "{\"customers\": [{\"name\": \"<full name>\", \"value\": <number>}]}",
                Map.of(
                        "customers",
                        state.all(Kind.USER)
                                .filter(user -> city(user).equals(city))
                                .map(user -> new Customer(
                                        Json.text(user.path("name")),
                                        value(orders(state, List.of(Json.text(user.path("user_id"))), "delivered"))))
                                .sorted(comparing(Customer::value).reversed())
                                .limit(count)
                                .toList()),
                Comparison.IN_ORDER);
    }

    /** Three or four, and others in each pass. */
    private static List<String> some(List<String> customers, int pass) {
        return customers.subList(4 * pass, 4 * pass + 3 + pass % 2);
    }

    private static List<String> withPendingOrders(OfficeState state) {
        return state.names(Kind.USER).stream()
                .filter(id -> orders(state, List.of(id), "pending").findAny().isPresent())
                .toList();
    }

    private static Stream<JsonNode> orders(OfficeState state, List<String> customers) {
        return state.all(Kind.ORDER).filter(order -> customers.contains(Json.text(order.path("user_id"))));
    }

    private static Stream<JsonNode> orders(OfficeState state, List<String> customers, String status) {
        return orders(state, customers).filter(order -> status(order).equals(status));
    }

    private static BigDecimal value(Stream<JsonNode> orders) {
        return orders.map(ShopTasks::total).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static BigDecimal total(JsonNode order) {
        return order.path("total").decimalValue();
    }

    private static String id(JsonNode order) {
        return Json.text(order.path("order_id"));
    }

    private static String status(JsonNode order) {
        return Json.text(order.path("status"));
    }

    private static String city(JsonNode user) {
        return Json.text(user.at("/address/city"));
    }
}
