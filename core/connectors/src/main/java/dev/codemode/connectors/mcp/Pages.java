package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.RpcException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a list that a server hands out in pages. */
final class Pages {
    private static final int MAX_PAGES = 1000;

    interface Source {
        JsonNode page(ObjectNode params) throws InterruptedException;
    }

    private Pages() {}

    /**
     * Stops at a cursor that it has seen before, since some servers name the last page as the next. An empty cursor is
     * one like any other, but some servers mean the end by it, and then refuse it or start again.
     *
     * @param onCut is told if the list is longer than what is returned
     */
    static List<JsonNode> all(String field, Source source, Consumer<String> onCut) throws InterruptedException {
        Set<JsonNode> items = new LinkedHashSet<>();
        Set<JsonNode> cursors = new HashSet<>();
        JsonNode page = source.page(Json.object());
        while (true) {
            page.path(field).forEach(items::add);
            JsonNode cursor = page.path("nextCursor");
            if (!(cursor.isString() || cursor.isNumber()) || !cursors.add(cursor)) {
                break;
            }
            if (cursors.size() == MAX_PAGES) {
                onCut.accept("its list of %s is cut off after %d pages".formatted(field, MAX_PAGES));
                break;
            }
            page = next(source, cursor);
        }
        return List.copyOf(items);
    }

    private static JsonNode next(Source source, JsonNode cursor) throws InterruptedException {
        try {
            return source.page(Json.object().set("cursor", cursor));
        } catch (RpcException e) {
            if (cursor.equals(Json.string(""))) {
                return Json.object();
            }
            throw e;
        }
    }
}
