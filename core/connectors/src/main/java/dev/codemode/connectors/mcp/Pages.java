package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a list that a server hands out in pages. */
final class Pages {
    private static final int MAX_PAGES = 1000;

    interface Source {
        JsonNode page(ObjectNode params) throws InterruptedException;
    }

    private Pages() {}

    /** Stops at a cursor that it has seen before, since some servers name the last page as the next. */
    static List<JsonNode> all(String field, Source source) throws InterruptedException {
        Set<JsonNode> items = new LinkedHashSet<>();
        Set<String> cursors = new HashSet<>();
        for (String cursor = ""; cursors.add(cursor) && cursors.size() <= MAX_PAGES; ) {
            JsonNode page =
                    source.page(cursor.isEmpty() ? Json.object() : Json.object().put("cursor", cursor));
            page.path(field).forEach(items::add);
            cursor = Json.text(page.path("nextCursor"));
        }
        return List.copyOf(items);
    }
}
