package dev.codemode.console.internal;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Numbers and lists, in words. */
public final class Words {
    private Words() {}

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Such as "1 call" or "2 calls". */
    public static String count(long count, String noun) {
        return number(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String size(long bytes) {
        return bytes < 1_000_000
                ? Math.ceilDiv(bytes, 1000) + " KB"
                : String.format(Locale.ROOT, "%.1f MB", bytes / 1_000_000.0);
    }

    /** Such as "3 calls: 2 of shop.remove, 1 of shop.order". */
    public static String calls(List<JsonNode> calls) {
        Map<String, Long> byTool = calls.stream()
                .collect(Collectors.groupingBy(
                        call -> Text.harmless(Json.text(call.path("tool"))),
                        LinkedHashMap::new,
                        Collectors.counting()));
        return count(calls.size(), "call")
                + (byTool.size() == 1
                        ? " of " + byTool.keySet().iterator().next()
                        : byTool.entrySet().stream()
                                .map(tool -> number(tool.getValue()) + " of " + tool.getKey())
                                .collect(joining(", ", " (", ")")));
    }
}
