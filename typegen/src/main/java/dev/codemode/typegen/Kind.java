package dev.codemode.typegen;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** One kind of object, such as an order, and the places in a server's results where it was seen. */
final class Kind {
    /** Objects of any kind have these, so having them in common proves nothing. */
    private static final Set<String> GENERIC = Words.setOf("""
            id uuid key slug name title label description summary text type kind status state url href value count total
            created updated modified deleted at on date time timestamp active enabled is display""");

    /** The least share of the larger object's fields that both must have. Below it, one is a summary of the other. */
    private static final double MIN_OVERLAP = 0.6;

    /** The same, for objects that neither a name nor an id connects, and of which neither has all the other's fields. */
    private static final double CLOSE_OVERLAP = 0.8;

    /** A list of ids and names is a summary even of an object that has just one field more. */
    private static final int MIN_SHARED = 3;

    /**
     * An object's schema in one tool's result.
     *
     * @param nouns what the field that holds it, or else the tool, calls it
     * @param isWholeResult whether no field holds it
     */
    record Place(ObjectNode schema, List<String> nouns, boolean isWholeResult) {
        Collection<String> fields() {
            return schema.path("properties").propertyNames();
        }
    }

    private final List<Place> places = new ArrayList<>();
    private final Set<String> nouns = new HashSet<>();
    private final Set<String> fields = new HashSet<>();

    Kind(Place first) {
        add(first);
    }

    void add(Place place) {
        places.add(place);
        nouns.addAll(place.nouns());
        fields.addAll(place.fields());
    }

    /** Each is compared with the first, so that a chain of small differences cannot join unlike objects. */
    boolean admits(Place other) {
        Place first = places.getFirst();
        List<String> shared =
                other.fields().stream().filter(first.fields()::contains).toList();
        int most = Math.max(first.fields().size(), other.fields().size());
        long added =
                other.fields().stream().filter(field -> !fields.contains(field)).count();
        if (shared.size() < Math.max(MIN_OVERLAP * most, Math.min(MIN_SHARED, most))
                || fields.size() + added > Shapes.MAX_FIELDS
                || !Stream.of(first, other)
                        .flatMap(place -> ownId(place).stream())
                        .allMatch(shared::contains)
                || conflict(first.schema(), other.schema())) {
            return false;
        }
        long telling = shared.stream().filter(Kind::isTelling).count();
        if (other.nouns().stream().anyMatch(nouns::contains)) {
            return telling > 0 || shared.size() == other.fields().size();
        }
        // An order's line and a product's variant have much in common, but each has fields that the other lacks.
        boolean hasSameId = ownId(first).isPresent() && ownId(first).equals(ownId(other));
        if (!hasSameId && shared.size() < first.fields().size() && shared.size() < CLOSE_OVERLAP * most) {
            return false;
        }
        // A field is named for a role, such as "author", but a tool is named for the kind.
        boolean namedApart = first.isWholeResult()
                && other.isWholeResult()
                && !nouns.isEmpty()
                && !other.nouns().isEmpty();
        return telling >= (namedApart ? 3 : 2);
    }

    /** A schema that the objects in all places fit. */
    JsonNode merged() {
        return places.stream()
                .<JsonNode>map(place -> {
                    ObjectNode object = Json.object().setAll(place.schema());
                    object.retain("properties", "required").putArray("type").add("object");
                    return object;
                })
                .reduce(MissingNode.getInstance(), Shapes::union);
    }

    /** From its id, as in {@code order_id}, if it is called so anywhere; else what it is called most often. */
    String name() {
        Optional<List<String>> byId = ownId(places.getFirst())
                .map(Words::in)
                .map(words -> words.subList(0, words.size() - 1))
                .filter(words -> nouns.isEmpty() || words.stream().anyMatch(nouns::contains));
        if (byId.isPresent()) {
            return Words.typeName(byId.get());
        }
        Map<String, Integer> votes = new LinkedHashMap<>();
        for (Place place : places) {
            // "get_user" says what it returns more surely than "find_user_by_email" or "change_user_address".
            place.nouns().forEach(noun -> votes.merge(noun, place.nouns().size() == 1 ? 3 : 2, Integer::sum));
        }
        // A kind is not named after one of its own parts.
        fields.forEach(field -> votes.computeIfPresent(Words.singular(field), (_, count) -> count / 2));
        return votes.isEmpty()
                ? "Item"
                : Words.typeName(List.of(Collections.max(votes.entrySet(), Map.Entry.comparingByValue())
                        .getKey()));
    }

    /** The first field, if it is one like {@code order_id}. Later ids tend to be those of other objects. */
    private static Optional<String> ownId(Place place) {
        return place.fields().stream().findFirst().filter(field -> {
            List<String> words = Words.in(field);
            return words.size() > 1 && words.getLast().equals("id");
        });
    }

    private static boolean isTelling(String field) {
        return !GENERIC.containsAll(Words.in(field));
    }

    /** Whether some field holds different things in the two, as {@code items} does in pages of users and of orders. */
    private static boolean conflict(JsonNode a, JsonNode b) {
        JsonNode others = b.path("properties");
        return a.path("properties")
                .propertyStream()
                .anyMatch(field -> differ(field.getValue(), others.path(field.getKey())));
    }

    private static boolean differ(JsonNode a, JsonNode b) {
        Set<String> aTypes = types(a);
        Set<String> bTypes = types(b);
        if (aTypes.isEmpty() || bTypes.isEmpty()) {
            return false;
        }
        return Collections.disjoint(aTypes, bTypes)
                || differ(a.path("items"), b.path("items"))
                || differ(a.path("additionalProperties"), b.path("additionalProperties"))
                || haveOtherFields(a.path("properties"), b.path("properties"))
                || conflict(a, b);
    }

    private static boolean haveOtherFields(JsonNode a, JsonNode b) {
        List<String> aTelling =
                a.propertyNames().stream().filter(Kind::isTelling).toList();
        long bTelling = b.propertyNames().stream().filter(Kind::isTelling).count();
        long shared = aTelling.stream().filter(b::has).count();
        return !a.isEmpty() && !b.isEmpty() && 2 * shared < Math.max(aTelling.size(), bTelling);
    }

    private static Set<String> types(JsonNode schema) {
        return schema.path("type")
                .valueStream()
                .map(Json::text)
                .filter(type -> !type.equals("null"))
                .collect(toSet());
    }
}
