package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import dev.codemode.typegen.internal.ExampleStrings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Makes up the smallest arguments that a schema accepts. */
public final class Examples {
    /** Bounds the work on a schema that is recursive, or asks for a thousand items of a thousand items. */
    private static final int MAX_VALUES = 300;

    private final JsonNode document;
    private int values;

    private Examples(JsonNode document) {
        this.document = document;
    }

    public static JsonNode of(JsonNode inputSchema) {
        JsonNode example = new Examples(inputSchema).value(inputSchema, "text", 0);
        return example.isObject() ? example : Json.object();
    }

    /** The variant tells apart the items of an array, which may have to be unique. */
    private JsonNode value(JsonNode given, String name, int variant) {
        JsonNode schema = flattened(given);
        String type = typeOf(schema);
        // A null or an empty text is a poor example, and in a request often the same as none.
        List<JsonNode> choices = schema.path("enum")
                .valueStream()
                .sorted(Comparator.comparing(choice -> !suits(choice, schema, type)))
                .toList();
        if (schema.has("const") || !choices.isEmpty()) {
            return choices.isEmpty() ? schema.path("const") : choices.get(variant % choices.size());
        }
        Optional<JsonNode> suggested = Stream.of(schema.path("examples").path(0), schema.path("default"))
                .filter(value -> variant == 0 && suits(value, schema, type))
                .findFirst();
        return suggested.orElseGet(() -> switch (++values > MAX_VALUES ? "null" : type) {
            case "object" -> object(schema);
            case "array" -> array(schema, name);
            case "integer", "number" -> number(schema, type.equals("integer"), variant);
            case "boolean" -> JsonNodeFactory.instance.booleanNode(variant == 0);
            case "null" -> JsonNodeFactory.instance.nullNode();
            default -> Json.string(new ExampleStrings(schema).make(name, variant));
        });
    }

    /** Defaults and examples often break the rules of their own schema. */
    private static boolean suits(JsonNode value, JsonNode schema, String type) {
        return switch (type) {
            case "string" -> value.isString() && new ExampleStrings(schema).accepts(value.stringValue());
            case "integer" -> value.isIntegralNumber() && isInRange(value.decimalValue(), schema);
            case "number" -> value.isNumber() && isInRange(value.decimalValue(), schema);
            case "boolean" -> value.isBoolean();
            default -> false;
        };
    }

    private static boolean isInRange(BigDecimal number, JsonNode schema) {
        return bound(schema, "minimum").stream().allMatch(low -> number.compareTo(low) >= 0)
                && bound(schema, "exclusiveMinimum").stream().allMatch(low -> number.compareTo(low) > 0)
                && bound(schema, "maximum").stream().allMatch(high -> number.compareTo(high) <= 0)
                && bound(schema, "exclusiveMaximum").stream().allMatch(high -> number.compareTo(high) < 0);
    }

    /** One schema that says all that this one, its reference, its parts, its condition and its first alternative do. */
    private JsonNode flattened(JsonNode schema) {
        ObjectNode merged = Json.object();
        if (!schema.isObject() || ++values > MAX_VALUES) {
            return merged;
        }
        Stream<JsonNode> alternatives = Stream.of("anyOf", "oneOf")
                .flatMap(keyword -> schema.path(keyword)
                        .valueStream()
                        .filter(choice -> !Json.text(choice.path("type")).equals("null"))
                        .limit(1));
        Stream<JsonNode> parts = Stream.of(
                        Stream.of(References.resolve(document, Json.text(schema.path("$ref"))), schema.path("then")),
                        schema.path("allOf").valueStream(),
                        alternatives)
                .flatMap(each -> each)
                .map(this::flattened);
        Stream.concat(Stream.of(schema), parts)
                .forEach(part -> part.forEachEntry((keyword, value) -> {
                    if (keyword.equals("properties") && value.isObject()) {
                        value.forEachEntry(
                                (name, property) -> addProperty(merged.withObjectProperty(keyword), name, property));
                    } else if (keyword.equals("required") && value.isArray()) {
                        merged.withArrayProperty(keyword).addAll(value.asArray());
                    } else if (!keyword.equals("properties") && !keyword.equals("required")) {
                        merged.putIfAbsent(keyword, value);
                    }
                }));
        return merged;
    }

    /** All parts that describe a property have to hold, and the last is usually the narrowest. */
    private static void addProperty(ObjectNode properties, String name, JsonNode schema) {
        JsonNode earlier = properties.get(name);
        properties.set(
                name,
                earlier == null
                        ? schema
                        : Json.object().set("allOf", Json.array().add(schema).add(earlier)));
    }

    private static String typeOf(JsonNode schema) {
        JsonNode type = schema.path("type");
        String implied = schema.has("properties") || schema.has("required")
                ? "object"
                : schema.has("items") ? "array" : "string";
        return type.isString()
                ? type.stringValue()
                : type.valueStream()
                        .map(Json::text)
                        .filter(name -> !name.equals("null"))
                        .findFirst()
                        .orElse(implied);
    }

    private JsonNode object(JsonNode schema) {
        ObjectNode object = Json.object();
        JsonNode properties = schema.path("properties");
        Stream<String> spare = Stream.concat(properties.propertyNames().stream(), Stream.of("key"));
        List<String> required =
                schema.path("required").valueStream().map(Json::text).distinct().toList();
        Stream.concat(required.stream(), spare)
                .distinct()
                .limit(Math.max(required.size(), schema.path("minProperties").asInt(0)))
                .forEach(name -> object.set(
                        name,
                        value(
                                properties.has(name) ? properties.path(name) : schema.path("additionalProperties"),
                                name,
                                0)));
        return object;
    }

    private JsonNode array(JsonNode schema, String name) {
        JsonNode items = schema.path("items");
        JsonNode prefix = items.isArray() ? items : schema.path("prefixItems");
        // Past a tenth of the allowance this is likely a recursion, which an empty array ends.
        int wanted = Math.max(prefix.size(), values > MAX_VALUES / 10 ? 0 : 1);
        int count = Math.min(
                Math.max(wanted, schema.path("minItems").asInt(0)),
                schema.path("maxItems").asInt(Integer.MAX_VALUE));
        ArrayNode array = Json.array();
        for (int i = 0; i < count && values <= MAX_VALUES; i++) {
            array.add(value(prefix.has(i) ? prefix.path(i) : items, name, prefix.has(i) ? 0 : i));
        }
        return array;
    }

    private static JsonNode number(JsonNode schema, boolean integer, int variant) {
        BigDecimal step =
                bound(schema, "multipleOf").filter(size -> size.signum() > 0).orElse(BigDecimal.ONE);
        Optional<BigDecimal> low = bound(schema, "exclusiveMinimum").or(() -> bound(schema, "minimum"));
        Optional<BigDecimal> high = bound(schema, "exclusiveMaximum").or(() -> bound(schema, "maximum"));
        BigDecimal number = step.multiply(BigDecimal.valueOf(1L + variant));
        if (low.isPresent() && number.compareTo(low.get()) < (schema.has("exclusiveMinimum") ? 1 : 0)) {
            number = low.get()
                    .divide(step, 0, RoundingMode.FLOOR)
                    .add(BigDecimal.ONE)
                    .multiply(step);
        }
        if (high.isPresent() && number.compareTo(high.get()) > (schema.has("exclusiveMaximum") ? -1 : 0)) {
            number = low.isPresent() && !integer
                    ? low.get().add(high.get()).divide(BigDecimal.TWO)
                    : schema.has("exclusiveMaximum") ? high.get().subtract(step) : high.get();
        }
        return Json.parse(number.stripTrailingZeros().toPlainString());
    }

    private static Optional<BigDecimal> bound(JsonNode schema, String keyword) {
        return schema.optional(keyword)
                .filter(JsonNode::isNumber)
                .map(JsonNode::decimalValue)
                .filter(value -> Math.abs(value.scale()) < 30);
    }
}
