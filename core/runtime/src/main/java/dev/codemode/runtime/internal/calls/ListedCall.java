package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/**
 * A call as a reply lists it.
 *
 * @param state {@code done}, {@code unknown} or {@code held}
 * @param name what placeholders in other calls call it, or empty if none refers to it
 */
public record ListedCall(String tool, JsonNode arguments, String state, String name) {
    public static ListedCall sent(String tool, JsonNode arguments, CallState state) {
        return new ListedCall(tool, arguments, state == CallState.UNKNOWN ? "unknown" : "done", "");
    }

    public static List<ListedCall> held(List<ForeseenCall> calls) {
        if (calls.isEmpty()) {
            return List.of();
        }
        Set<Integer> referredTo = calls.stream()
                .filter(ForeseenCall::hasPlaceholders)
                .flatMap(call ->
                        Placeholders.referredToIn(Json.write(call.arguments())).boxed())
                .collect(Collectors.toSet());
        return calls.stream()
                .map(call -> new ListedCall(
                        call.tool(),
                        call.arguments(),
                        "held",
                        referredTo.contains(call.number()) ? Placeholders.source(call) : ""))
                .toList();
    }

    /** Each tool's calls together, the tools in the order of their first calls. */
    public static Map<String, List<ListedCall>> byTool(List<ListedCall> calls) {
        return calls.stream().collect(Collectors.groupingBy(ListedCall::tool, LinkedHashMap::new, Collectors.toList()));
    }
}
