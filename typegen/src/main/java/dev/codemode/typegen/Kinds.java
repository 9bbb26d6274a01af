package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sorts the objects in a server's result shapes into kinds, and marks each object's schema with its kind. */
final class Kinds {
    private static final String KEYWORD = "x-kind";

    /** The mark of a schema that was merged from objects of several kinds. */
    private static final int MIXED = -1;

    /** An object is compared with only so many kinds for each of its fields, which keeps the work linear. */
    private static final int CANDIDATES_PER_FIELD = 8;

    /** The words in the names of tools and fields that do not say what an object is. */
    private static final Set<String> NOT_NOUNS = Words.setOf("""
            a add all an and api append apply approve archive assign batch bulk cancel change close copy create current
            data delete describe detail do edit exchange fetch find first get id info insert last latest list load
            lookup make merge modify move my new next of one open or patch post previous put query read remove rename
            replace response result retrieve return save search send set show start stop submit the update upsert v
            value view write""");

    /** What follows one of these in a tool's name is its input, as in "find_user_by_email". */
    private static final Set<String> PREPOSITIONS = Words.setOf("by for from in on to with");

    private final List<Kind> kinds = new ArrayList<>();

    Kinds(Map<String, JsonNode> shapesByTool) {
        List<Kind.Place> places = new ArrayList<>();
        shapesByTool.forEach((tool, shape) -> collect(shape, nouns(tool), true, places));
        // The plainest form of an object comes first, and those with a few more fields join it.
        places.sort(Comparator.comparingInt((Kind.Place place) -> place.fields().size())
                .thenComparingInt(place -> place.nouns().size()));
        Map<String, List<Integer>> kindsByField = new HashMap<>();
        for (Kind.Place place : places) {
            List<List<Integer>> lists = place.fields().stream()
                    .map(field -> kindsByField.computeIfAbsent(field, _ -> new ArrayList<>()))
                    .toList();
            Optional<Integer> known = lists.stream()
                    .flatMap(list -> list.reversed().stream().limit(CANDIDATES_PER_FIELD))
                    .distinct()
                    .filter(number -> kinds.get(number).admits(place))
                    .findFirst();
            int number = known.orElse(kinds.size());
            if (known.isPresent()) {
                kinds.get(number).add(place);
            } else {
                kinds.add(new Kind(place));
                lists.forEach(list -> list.add(number));
            }
            place.schema().put(KEYWORD, number);
        }
    }

    /** The kind that all objects are of which the schema was learned from. */
    Optional<Kind> of(JsonNode schema) {
        int number = schema.path(KEYWORD).asInt(MIXED);
        return number == MIXED || !schema.has("properties") ? Optional.empty() : Optional.of(kinds.get(number));
    }

    /** Marks the third schema, which was merged from the first two. */
    static void unite(JsonNode a, JsonNode b, ObjectNode both) {
        if (a.has(KEYWORD) || b.has(KEYWORD)) {
            List<Integer> numbers = List.of(a, b).stream()
                    .filter(side -> !side.path("properties").isEmpty())
                    .map(side -> side.path(KEYWORD).asInt(MIXED))
                    .distinct()
                    .toList();
            // An empty object lacks what the kind requires.
            boolean hasEmpty = List.of(a, b).stream()
                    .anyMatch(side -> side.path("properties").equals(Json.object()));
            both.put(KEYWORD, numbers.size() == 1 && !hasEmpty ? numbers.getFirst() : MIXED);
        }
    }

    private static void collect(JsonNode schema, List<String> nouns, boolean isWholeResult, List<Kind.Place> places) {
        if (schema.path("properties").size() > 1) {
            places.add(new Kind.Place(schema.asObject(), nouns, isWholeResult));
        }
        schema.path("properties").forEachEntry((field, member) -> {
            // Under "data", "results" or a page's "items" is what the tool is named for.
            List<String> own = nouns(field);
            boolean isWrapped = own.isEmpty() || (isWholeResult && isPage(schema, field));
            collect(member, isWrapped ? nouns : own, isWrapped && isWholeResult, places);
        });
        for (String keyword : List.of("items", "additionalProperties")) {
            schema.optional(keyword).ifPresent(member -> collect(member, nouns, isWholeResult, places));
        }
    }

    /** An order has items too, but unlike a page it has an id. */
    private static boolean isPage(JsonNode schema, String field) {
        return List.of("items", "nodes", "records", "rows", "hits").contains(field)
                && schema.path("properties").propertyNames().stream()
                        .noneMatch(name -> Words.in(name).contains("id"));
    }

    private static List<String> nouns(String name) {
        return Words.in(name).stream()
                .takeWhile(word -> !PREPOSITIONS.contains(word))
                .map(Words::singular)
                .filter(word -> !NOT_NOUNS.contains(word) && !word.matches(".{3,}(?<!e)ed|pending"))
                .distinct()
                .toList();
    }
}
