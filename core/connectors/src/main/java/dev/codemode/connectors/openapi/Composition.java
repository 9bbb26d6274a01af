package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Finds the schemas that describe the same value as a given one. */
record Composition(Function<String, JsonNode> references) {
    private static final List<String> ALWAYS = List.of("allOf");
    private static final List<String> POSSIBLY = List.of("allOf", "anyOf", "oneOf");

    /** The schema itself, and all that hold together with it. */
    List<JsonNode> parts(JsonNode schema) {
        return collect(schema, ALWAYS);
    }

    /** Its parts, and its alternatives with theirs. */
    List<JsonNode> branches(JsonNode schema) {
        return collect(schema, POSSIBLY);
    }

    @SuppressWarnings("IdentityHashMapUsage") // Comparing whole schemas would take far longer.
    private List<JsonNode> collect(JsonNode schema, List<String> keywords) {
        List<JsonNode> found = new ArrayList<>();
        Set<JsonNode> seen = Collections.newSetFromMap(new IdentityHashMap<>(2));
        List<JsonNode> open = new ArrayList<>(List.of(schema));
        for (int i = 0; i < open.size(); i++) {
            JsonNode next = open.get(i);
            if (next.isObject() && seen.add(next)) {
                found.add(next);
                if (next.path(Document.REF).isString()) {
                    open.add(references.apply(Json.text(next.path(Document.REF))));
                }
                keywords.forEach(keyword -> next.path(keyword).forEach(open::add));
            }
        }
        return found;
    }
}
