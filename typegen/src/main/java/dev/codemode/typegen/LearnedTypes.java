package dev.codemode.typegen;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The result schemas to declare for one server's tools, made from their {@link Shapes}. A kind of object that is in
 * several places is merged from all of them and named, and each schema has the definitions that it refers to.
 */
public final class LearnedTypes {
    private static final String DEFINITIONS = "#/$defs/";

    private final Map<String, JsonNode> shapes = new LinkedHashMap<>();
    private final BiPredicate<String, List<String>> mayShow;
    private final Kinds kinds;
    private final Map<Kind, JsonNode> merged = new HashMap<>();
    private final Map<Kind, Integer> uses = new LinkedHashMap<>();
    private final Map<Kind, String> names = new HashMap<>();

    /**
     * Finds the kinds of objects in the shapes, which it leaves unchanged.
     *
     * @param shapesByTool by the tools' own names, from which types are named
     * @param mayShow whether a value may be declared, given the witnesses who have seen it
     */
    public LearnedTypes(Map<String, JsonNode> shapesByTool, BiPredicate<String, List<String>> mayShow) {
        shapesByTool.forEach((tool, shape) -> shapes.put(tool, shape.deepCopy()));
        this.mayShow = mayShow;
        this.kinds = new Kinds(shapes);
        countUses();
        Map<String, Integer> namesakes = new HashMap<>();
        // Of two kinds with one name, the fuller is the thing itself, and the other a summary or a page of it.
        uses.keySet().stream()
                .filter(kind -> uses.getOrDefault(kind, 0) > 1)
                .sorted((a, b) ->
                        Json.write(merged(b)).length() - Json.write(merged(a)).length())
                .forEach(kind -> {
                    String name = Identifiers.clean(kind.name());
                    int number = namesakes.merge(name, 1, Integer::sum);
                    names.put(kind, number == 1 ? name : name + number);
                });
    }

    /** Nothing for a tool whose shape was not given. */
    public Optional<JsonNode> schemaOf(String tool) {
        return Optional.ofNullable(shapes.get(tool)).map(shape -> {
            Deque<Kind> wanted = new ArrayDeque<>();
            ObjectNode schema = declared(shape, wanted);
            while (!wanted.isEmpty()) {
                Kind kind = wanted.remove();
                ObjectNode definitions = schema.withObjectProperty("$defs");
                if (!definitions.has(nameOf(kind))) {
                    definitions.set(nameOf(kind), declared(merged(kind), wanted));
                }
            }
            return schema;
        });
    }

    /** An address that is only ever inside an order is written once, however many tools return orders. */
    private void countUses() {
        Deque<JsonNode> waiting = new ArrayDeque<>(shapes.values());
        while (!waiting.isEmpty()) {
            JsonNode schema = waiting.remove();
            Optional<Kind> kind = kinds.of(schema);
            if (kind.isEmpty()) {
                waiting.addAll(Shapes.members(schema));
                continue;
            }
            schema.optional("items").ifPresent(waiting::add);
            if (uses.merge(kind.get(), 1, Integer::sum) == 1) {
                waiting.addAll(Shapes.members(merged(kind.get())));
            }
        }
    }

    private JsonNode merged(Kind kind) {
        return merged.computeIfAbsent(kind, Kind::merged);
    }

    private String nameOf(Kind kind) {
        return names.getOrDefault(kind, "");
    }

    /** @param wanted is given each named kind that the schema refers to */
    private ObjectNode declared(JsonNode shape, Deque<Kind> wanted) {
        Optional<Kind> kind = kinds.of(shape);
        if (kind.isPresent() && names.containsKey(kind.get())) {
            wanted.add(kind.get());
            ObjectNode reference = Json.object().put("$ref", DEFINITIONS + nameOf(kind.get()));
            if (shape.path("type").size() == 1) {
                return reference;
            }
            ObjectNode rest = Json.object().setAll(shape.asObject());
            rest.remove("properties");
            rest.putArray("type")
                    .addAll(shape.path("type")
                            .valueStream()
                            .filter(type -> !Json.text(type).equals("object"))
                            .toList());
            ObjectNode either = Json.object();
            either.putArray("anyOf").add(reference).add(declared(rest, wanted));
            return either;
        }
        ObjectNode schema = Json.object();
        shape.optional("type").ifPresent(type -> schema.set("type", type));
        for (String keyword : List.of("items", "additionalProperties")) {
            shape.optional(keyword).ifPresent(member -> schema.set(keyword, declared(member, wanted)));
        }
        JsonNode object = kind.map(this::merged).orElse(shape);
        if (object.has("properties")) {
            ObjectNode properties = schema.putObject("properties");
            object.path("properties").forEachEntry((key, member) -> properties.set(key, declared(member, wanted)));
            object.optional("required").ifPresent(required -> schema.set("required", required));
        }
        ObservedValues.of(shape, mayShow)
                .forEach(value -> schema.withArrayProperty("examples").add(value));
        return schema;
    }
}
