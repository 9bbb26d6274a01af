package dev.codemode.typegen;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import dev.codemode.catalog.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Makes up the smallest arguments that a schema accepts. */
public final class Examples {
    /** Bounds the work on a schema that is recursive, or asks for a thousand items of a thousand items. */
    private static final int MAX_VALUES = 300;

    private static final int MAX_CHARS = 200;
    private static final Map<String, String> BY_FORMAT = Map.of(
            "date-time", "2025-01-31T09:00:00Z",
            "date", "2025-01-31",
            "time", "09:00:00Z",
            "duration", "PT1H",
            "email", "name@example.com",
            "uri", "https://example.com",
            "url", "https://example.com",
            "hostname", "example.com",
            "ipv4", "192.0.2.1",
            "uuid", "00000000-0000-4000-8000-000000000000");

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
        List<JsonNode> choices = schema.path("enum").valueStream().toList();
        if (schema.has("const") || !choices.isEmpty()) {
            return choices.isEmpty() ? schema.path("const") : choices.get(variant % choices.size());
        }
        String type = typeOf(schema);
        Optional<JsonNode> suggested = Stream.of(schema.path("examples").path(0), schema.path("default"))
                .filter(value ->
                        variant == 0 && value.isValueNode() && !value.asString().isEmpty())
                .filter(value ->
                        value.getNodeType().name().toLowerCase(Locale.ROOT).equals(type.replace("integer", "number")))
                .findFirst();
        return suggested.orElseGet(() -> switch (++values > MAX_VALUES ? "null" : type) {
            case "object" -> object(schema);
            case "array" -> array(schema, name);
            case "integer", "number" -> number(schema, type.equals("integer"), variant);
            case "boolean" -> JsonNodeFactory.instance.booleanNode(variant == 0);
            case "null" -> JsonNodeFactory.instance.nullNode();
            default -> Json.string(string(schema, name, variant));
        });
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
                        value.forEachEntry((name, property) -> merged.withObjectProperty(keyword)
                                .withObjectProperty(name)
                                .setAll(property.isObject() ? property.asObject() : Json.object()));
                    } else if (keyword.equals("required") && value.isArray()) {
                        merged.withArrayProperty(keyword).addAll(value.asArray());
                    } else if (!keyword.equals("properties") && !keyword.equals("required")) {
                        merged.putIfAbsent(keyword, value);
                    }
                }));
        return merged;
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

    private static String string(JsonNode schema, String name, int variant) {
        int min = Math.clamp(schema.path("minLength").asInt(0), 0, MAX_CHARS);
        int max = Math.clamp(schema.path("maxLength").asInt(MAX_CHARS), min, MAX_CHARS);
        String text = BY_FORMAT.getOrDefault(Json.text(schema.path("format")), name + (variant == 0 ? "" : variant));
        String pattern = Json.text(schema.path("pattern"));
        // A pattern with a large count would have the generator write that much.
        if (!pattern.isEmpty()
                && pattern.length() < MAX_CHARS
                && !pattern.matches("(?s).*\\{\\d{4}.*|.*(\\)\\{\\d\\d.*){3}")) {
            try {
                RgxGenProperties shortRepeats = new RgxGenProperties();
                RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(shortRepeats, Math.max(min, 4));
                RgxGen generator = RgxGen.parse(shortRepeats, pattern);
                Random sameEachTime = new Random(variant);
                return Stream.generate(() -> generator.generate(sameEachTime))
                        .limit(20)
                        .filter(made -> made.length() >= Math.max(min, 1) && made.length() <= max)
                        .findFirst()
                        .orElse(text);
            } catch (RuntimeException _) {
                return text;
            }
        }
        String padded = text + "x".repeat(min);
        int length = Math.clamp(text.codePointCount(0, text.length()), min, max);
        return padded.substring(0, padded.offsetByCodePoints(0, length));
    }
}
