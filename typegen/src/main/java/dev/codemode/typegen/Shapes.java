package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Learns a JSON Schema from values. It keeps types and the names of fields; where keys may themselves be data, the
 * object becomes a map and the keys are dropped. Only {@link #withValues} keeps any value.
 */
public final class Shapes {
    private static final int MAX_DEPTH = 6;
    static final int MAX_FIELDS = 80;
    private static final int SAMPLED_MEMBERS = 50;

    /** A learned type is shown beside its tool each time, so it has to stay small. */
    private static final int MAX_CHARS = 6000;

    /**
     * What is kept beyond types.
     *
     * @param witness who is seeing the values, or null to keep none
     * @param isField which of the keys that may be either fields or data count as fields
     */
    private record Keeping(@Nullable String witness, Predicate<String> isField) {
        static final Keeping FIELDS = new Keeping(null, FieldNames::soundsLikeField);

        Keeping under(String name) {
            return witness != null && ObservedValues.isPersonal(name) ? FIELDS : this;
        }
    }

    private Shapes() {}

    public static JsonNode of(JsonNode value) {
        return bounded(of(value, MAX_DEPTH, Keeping.FIELDS));
    }

    /** The shape of a script's result. A name in the script's code is no data, so a key of that name is a field. */
    public static JsonNode ofResult(JsonNode result, String code) {
        Set<String> names = Set.copyOf(Arrays.asList(code.split("[^\\w$'\"]+", -1)));
        return bounded(of(
                result, MAX_DEPTH, new Keeping(null, key -> names.contains(key) || FieldNames.soundsLikeField(key))));
    }

    /**
     * The shape of a tool's result for {@link LearnedTypes}, with the values of fields such as {@code status} where
     * those are common words.
     *
     * @param witness stands for whoever got the result, and is kept with each value
     */
    public static JsonNode withValues(String tool, JsonNode result, String witness) {
        return bounded(of(result, MAX_DEPTH, new Keeping(witness, FieldNames::soundsLikeField).under(tool)));
    }

    /** A copy that has none of the values that {@link #withValues} keeps. */
    public static JsonNode withoutValues(JsonNode schema) {
        return ObservedValues.removeFrom(schema.deepCopy());
    }

    /**
     * The value's shape as a TypeScript type, for a reader who may see the value: it has every key that could be a
     * field. Deeper parts are {@code unknown} as far as that makes it fit, but its own fields always stay.
     */
    public static String describe(JsonNode value, int maxChars) {
        JsonNode schema = of(value, MAX_DEPTH, new Keeping(null, _ -> true));
        for (int depth = MAX_DEPTH; ; depth--) {
            String type = TypeWriter.write(new SchemaReader(schema, false).read(schema), "");
            if (type.length() <= maxChars || depth == (value.isArray() ? 1 : 0)) {
                return type;
            }
            prune(schema, depth);
        }
    }

    /** A schema that both fit. */
    public static JsonNode merge(JsonNode a, JsonNode b) {
        return bounded(union(a, b));
    }

    /** Like {@link #merge}, but with only the fields that both have in the same place. */
    public static JsonNode inCommon(JsonNode a, JsonNode b) {
        return merge(retainFields(a.deepCopy(), b), retainFields(b.deepCopy(), a));
    }

    private static JsonNode retainFields(JsonNode schema, JsonNode other) {
        if (schema.path("properties") instanceof ObjectNode properties) {
            properties.retain(List.copyOf(other.path("properties").propertyNames()));
            properties.forEachEntry((key, member) ->
                    retainFields(member, other.path("properties").path(key)));
            if (schema.path("required") instanceof ArrayNode required) {
                required.removeIf(key -> !properties.has(Json.text(key)));
            }
        }
        for (String keyword : List.of("items", "additionalProperties")) {
            schema.optional(keyword).ifPresent(member -> retainFields(member, other.path(keyword)));
        }
        return schema;
    }

    private static JsonNode of(JsonNode value, int depth, Keeping keeping) {
        ObjectNode schema = Json.object();
        if (depth == 0 && value.isContainer()) {
            return schema;
        }
        schema.putArray("type").add(typeOf(value));
        if (value.isArray() && !value.isEmpty()) {
            schema.set("items", unionOf(sample(value).map(item -> of(item, depth - 1, keeping))));
        } else if (value.isObject() && isMap(value, keeping)) {
            schema.set("additionalProperties", unionOf(sample(value).map(member -> of(member, depth - 1, keeping))));
        } else if (value.isObject()) {
            ObjectNode properties = schema.putObject("properties");
            value.forEachEntry((key, member) ->
                    properties.set(key, of(member, depth - 1, member.isContainer() ? keeping.under(key) : keeping)));
            String witness = keeping.witness();
            if (witness != null) {
                ObservedValues.note(value, properties, witness);
            }
            value.propertyNames().forEach(schema.putArray("required")::add);
        }
        return schema;
    }

    private static String typeOf(JsonNode value) {
        return switch (value.getNodeType()) {
            case ARRAY -> "array";
            case OBJECT -> "object";
            case STRING -> "string";
            case NUMBER -> "number";
            case BOOLEAN -> "boolean";
            default -> "null";
        };
    }

    /** Spread over the whole, since the first members of a sorted list tend to be alike. */
    private static Stream<JsonNode> sample(JsonNode container) {
        int step = Math.ceilDiv(container.size(), SAMPLED_MEMBERS);
        List<JsonNode> members = container.valueStream().toList();
        return Stream.iterate(0, index -> index < members.size(), index -> index + step)
                .map(members::get);
    }

    /** Values of different types make a record. Where all are of one, the keys have to sound like fields. */
    private static boolean isMap(JsonNode object, Keeping keeping) {
        if (object.size() > MAX_FIELDS || !object.propertyNames().stream().allMatch(FieldNames::couldBeField)) {
            return true;
        }
        boolean uniform = object.valueStream()
                        .filter(value -> !value.isNull())
                        .map(JsonNode::getNodeType)
                        .distinct()
                        .count()
                == 1;
        long familiar =
                object.propertyNames().stream().filter(keeping.isField()).count();
        return uniform && 2 * familiar < object.size();
    }

    private static JsonNode unionOf(Stream<JsonNode> schemas) {
        return schemas.reduce(Shapes::union).orElseGet(Json::object);
    }

    static JsonNode union(JsonNode a, JsonNode b) {
        if (a.equals(b) || b.isMissingNode()) {
            return a;
        }
        if (a.isMissingNode()) {
            return b;
        }
        ObjectNode both = Json.object();
        if (a.isEmpty() || b.isEmpty()) {
            return both;
        }
        Set<String> types = new TreeSet<>(strings(a.path("type")));
        types.addAll(strings(b.path("type")));
        types.forEach(both.putArray("type")::add);
        if (a.has("items") || b.has("items")) {
            both.set("items", union(a.path("items"), b.path("items")));
        }
        if (types.contains("object")) {
            uniteObjects(a, b, both);
        }
        ObservedValues.unite(a, b, both);
        Kinds.unite(a, b, both);
        return both;
    }

    private static void uniteObjects(JsonNode a, JsonNode b, ObjectNode both) {
        ObjectNode properties = Json.object();
        for (JsonNode side : List.of(a, b)) {
            side.path("properties")
                    .forEachEntry((key, member) -> properties.set(key, union(properties.path(key), member)));
        }
        if (a.has("additionalProperties") || b.has("additionalProperties") || properties.size() > MAX_FIELDS) {
            both.set(
                    "additionalProperties",
                    unionOf(Stream.concat(
                            properties.valueStream(),
                            Stream.of(a.path("additionalProperties"), b.path("additionalProperties")))));
            return;
        }
        both.set("properties", properties);
        ArrayNode required = both.putArray("required");
        properties.propertyNames().stream()
                .filter(key -> requires(a, key) && requires(b, key))
                .forEach(required::add);
    }

    /** A side that was never an object has no say. */
    private static boolean requires(JsonNode schema, String key) {
        return !schema.has("properties") || strings(schema.path("required")).contains(key);
    }

    private static JsonNode bounded(JsonNode schema) {
        JsonNode kept = schema;
        for (int depth = MAX_DEPTH; isTooLarge(kept); depth--) {
            kept = prune(kept.deepCopy(), depth);
        }
        return kept;
    }

    /** Values do not count, or they would push types out. */
    private static boolean isTooLarge(JsonNode schema) {
        return Json.write(schema).length() > MAX_CHARS
                && Json.write(withoutValues(schema)).length() > MAX_CHARS;
    }

    /** The schemas of a container's members. */
    static List<JsonNode> members(JsonNode schema) {
        return Stream.concat(
                        schema.path("properties").valueStream(),
                        Stream.of(schema.path("items"), schema.path("additionalProperties")))
                .filter(JsonNode::isObject)
                .toList();
    }

    /** Makes the containers at that depth unknown. */
    private static JsonNode prune(JsonNode schema, int depth) {
        List<JsonNode> members = members(schema);
        if (depth > 0) {
            members.forEach(member -> prune(member, depth - 1));
        } else if (!members.isEmpty()) {
            schema.asObject().removeAll();
        }
        return schema;
    }

    private static List<String> strings(JsonNode array) {
        return array.valueStream().map(Json::text).toList();
    }
}
