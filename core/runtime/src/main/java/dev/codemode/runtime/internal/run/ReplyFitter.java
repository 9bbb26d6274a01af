package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonCutter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Cuts a reply down to a number of characters. The result or the error gets most of the room. */
final class ReplyFitter {
    private static final List<String> LISTS = List.of("logs", "warnings", "calls", "pending", "code");
    private static final int HINT_CHARS = 230;
    private static final int MIN_CHARS = 2;
    private static final int UNGROUPED_WRITES = 8;

    private ReplyFitter() {}

    static String fit(ObjectNode full, int maxChars) {
        ObjectNode reply = withSentWritesGrouped(full);
        String whole = Json.write(reply);
        if (whole.length() <= maxChars) {
            return whole;
        }
        ObjectNode fitted = Json.object().setAll(reply);
        boolean ok = reply.has("result");
        ObjectNode main = Json.object();
        ObjectNode mainHolder = ok ? fitted : fitted.putObject("error").setAll((ObjectNode) reply.path("error"));
        for (String field : ok ? List.of("result") : List.of("message", "hint", "data")) {
            if (mainHolder.has(field)) {
                main.set(field, mainHolder.remove(field));
            }
        }
        ObjectNode lists = Json.object();
        LISTS.stream().filter(fitted::has).forEach(field -> lists.set(field, fitted.remove(field)));
        // The latest lines say the most about how a run ended, and the cutter keeps the front of an array.
        reverseLogs(lists);

        int chars = ok ? Json.write(reply.path("result")).length() : whole.length();
        ObjectNode truncated =
                fitted.putObject("truncated").put("chars", whole.length()).put("hint", "");
        int hintChars = Math.min(HINT_CHARS, maxChars / 3);
        int room = maxChars - Json.write(fitted).length() - hintChars;
        int listRoom = Math.max(room - JsonCutter.size(main, room), room / (ok ? 4 : 2));
        ObjectNode cutLists = (ObjectNode) JsonCutter.cut(lists, Math.max(MIN_CHARS, listRoom));
        JsonNode cutMain = JsonCutter.cut(main, room - JsonCutter.size(cutLists, room));
        reverseLogs(cutLists);

        mainHolder.setAll((ObjectNode) cutMain);
        cutLists.properties().stream()
                .filter(list -> !list.getValue().isEmpty() || list.getValue().isString())
                .forEach(list -> fitted.set(list.getKey(), list.getValue()));
        if (ok && !cutMain.equals(main)) {
            truncated.put("chars", chars);
        }
        fitted.remove("truncated");
        fitted.set(
                "truncated", truncated.set("hint", JsonCutter.cut(Json.string(hint(reply, fitted, chars)), hintChars)));
        return Json.write(fitted);
    }

    /** Of a long row of writes that are done, the first and the last say how far the script got. */
    private static ObjectNode withSentWritesGrouped(ObjectNode reply) {
        List<JsonNode> calls = reply.path("calls").valueStream().toList();
        if (calls.size() <= UNGROUPED_WRITES) {
            return reply;
        }
        Map<String, List<JsonNode>> doneByTool = calls.stream()
                .filter(ReplyFitter::isDone)
                .collect(Collectors.groupingBy(call -> Json.text(call.path("tool"))));
        Map<String, Integer> seen = new HashMap<>();
        ArrayNode grouped = Json.array();
        for (JsonNode call : calls) {
            String tool = Json.text(call.path("tool"));
            int all = isDone(call) ? doneByTool.getOrDefault(tool, List.of()).size() : 0;
            int number = isDone(call) ? seen.merge(tool, 1, Integer::sum) : 0;
            if (all <= 3 || number == 1 || number == all) {
                grouped.add(call);
            } else if (number == 2) {
                grouped.addObject().put("tool", tool).put("state", "done").put("more", all - 2);
            }
        }
        return Json.object().setAll(reply).set("calls", grouped);
    }

    private static boolean isDone(JsonNode call) {
        return Json.text(call.path("state")).equals("done");
    }

    private static void reverseLogs(ObjectNode lists) {
        if (lists.get("logs") instanceof ArrayNode logs) {
            lists.putArray("logs").addAll(logs.valueStream().toList().reversed());
        }
    }

    private static String hint(ObjectNode reply, ObjectNode fitted, int resultChars) {
        List<String> parts = new ArrayList<>();
        JsonNode result = reply.path("result");
        JsonNode shown = fitted.path("result");
        if (!result.equals(shown)) {
            String amount = shown.size() < result.size()
                    ? "%d of %d %s".formatted(shown.size(), result.size(), result.isArray() ? "items" : "keys")
                    : "%d of %d characters".formatted(Json.write(shown).length(), resultChars);
            parts.add("Showing " + amount + ".");
            if (reply.has("index")) {
                parts.add("$results[%s] is whole: filter or slice it. Only replies are cut, never what a script sees."
                        .formatted(reply.path("index")));
            }
        }
        if (!reply.path("error").equals(fitted.path("error"))) {
            parts.add("The error is cut.");
        }
        for (String field : LISTS) {
            int all = reply.path(field).size();
            if (!reply.path(field).equals(fitted.path(field))) {
                int kept = fitted.path(field).size();
                String which = field.equals("logs") ? "last" : "first";
                parts.add(
                        field.equals("code")
                                ? "The code is cut."
                                : kept == all
                                        ? "Some " + field + " are cut."
                                        : "The %s %d of %d %s.".formatted(which, kept, all, field));
            }
        }
        return String.join(" ", parts);
    }
}
