package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.net.URLDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns a document's schemas into JSON Schemas that stand alone. Each named one is converted once, and then shared. */
final class Schemas {
    private static final int MAX_HOPS = 32;
    private static final Set<String> MAPS = Set.of("properties", "patternProperties", "dependentSchemas");
    private static final Set<String> NESTED =
            Set.of("items prefixItems additionalProperties allOf anyOf oneOf not if then else contains propertyNames"
                    .split(" ", -1));
    private static final Set<String> DROPPED =
            Set.of("nullable discriminator xml externalDocs example $id $schema $defs definitions".split(" ", -1));

    private record Named(String name, JsonNode schema, Set<String> references) {}

    private final JsonNode document;
    private final String unsentMark;
    private final Map<String, Named> byReference = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private final Set<String> takenNames = new HashSet<>();

    /** A property with the mark, {@code readOnly} for requests and {@code writeOnly} for responses, is not required. */
    Schemas(JsonNode document, String unsentMark) {
        this.document = document;
        this.unsentMark = unsentMark;
    }

    /**
     * What a reference within the document leads to, or the node itself if it is none. Other documents are not fetched.
     */
    static JsonNode follow(JsonNode document, JsonNode node) {
        JsonNode target = node;
        for (int hops = 0; target.path("$ref").isString(); hops++) {
            target = hops < MAX_HOPS ? at(document, target.path("$ref").stringValue()) : MissingNode.getInstance();
        }
        return target;
    }

    ObjectNode standalone(JsonNode schema) {
        Set<String> seen = new LinkedHashSet<>();
        ObjectNode converted = convert(schema, seen) instanceof ObjectNode object ? object : Json.object();
        for (Deque<String> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Named named = byReference.computeIfAbsent(open.remove(), this::convertNamed);
            converted.withObjectProperty("$defs").set(named.name(), named.schema());
            named.references().stream().filter(seen::add).forEach(open::add);
        }
        return converted;
    }

    private Named convertNamed(String reference) {
        Set<String> references = new LinkedHashSet<>();
        return new Named(nameOf(reference), convert(at(document, reference), references), references);
    }

    private JsonNode convert(JsonNode schema, Set<String> references) {
        if (schema.isArray()) {
            return Json.array()
                    .addAll(schema.valueStream()
                            .map(each -> convert(each, references))
                            .toList());
        }
        if (!schema.isObject()) {
            return schema.isBoolean() ? schema : Json.object();
        }
        ObjectNode converted = Json.object();
        schema.forEachEntry((key, value) -> {
            if (MAPS.contains(key)) {
                ObjectNode members = converted.putObject(key);
                value.forEachEntry((name, member) -> members.set(name, convert(member, references)));
            } else if (NESTED.contains(key)) {
                converted.set(key, convert(value, references));
            } else if (key.equals("$ref")) {
                if (!follow(document, schema).isMissingNode() && value.isString()) {
                    references.add(value.stringValue());
                    converted.put(key, "#/$defs/" + nameOf(value.stringValue()));
                }
            } else if (key.equals("required")) {
                value.valueStream()
                        .filter(name -> !Json.isTrue(
                                follow(document, schema.path("properties").path(Json.text(name)))
                                        .path(unsentMark)))
                        .forEach(name -> converted.withArrayProperty(key).add(name));
            } else if (!DROPPED.contains(key) && !key.startsWith("x-")) {
                converted.set(key, value);
            }
        });
        exclusiveBound(converted, "exclusiveMinimum", "minimum");
        exclusiveBound(converted, "exclusiveMaximum", "maximum");
        return Json.isTrue(schema.path("nullable")) ? orNull(converted) : converted;
    }

    /** In 3.0 it is a flag on the plain bound. */
    private static void exclusiveBound(ObjectNode schema, String exclusive, String plain) {
        if (schema.path(exclusive).isBoolean() && schema.remove(exclusive).booleanValue() && schema.has(plain)) {
            schema.set(exclusive, schema.remove(plain));
        }
    }

    private static JsonNode orNull(ObjectNode schema) {
        if (schema.path("type").isString()
                && Stream.of("enum", "allOf", "oneOf", "anyOf", "$ref").noneMatch(schema::has)) {
            return schema.set("type", Json.array().add(schema.path("type")).add("null"));
        }
        ObjectNode either = Json.object();
        Optional.ofNullable(schema.remove("description")).ifPresent(text -> either.set("description", text));
        either.putArray("anyOf").add(schema).addObject().put("type", "null");
        return either;
    }

    private String nameOf(String reference) {
        return names.computeIfAbsent(
                reference,
                _ -> Identifiers.claim(
                        reference.substring(reference.lastIndexOf('/') + 1).replaceAll("\\W", "_"), takenNames));
    }

    private static JsonNode at(JsonNode document, String reference) {
        try {
            return reference.startsWith("#/")
                    ? document.at(URLDecoder.decode(reference.substring(1).replace("+", "%2B"), UTF_8))
                    : MissingNode.getInstance();
        } catch (IllegalArgumentException _) {
            return MissingNode.getInstance();
        }
    }
}
