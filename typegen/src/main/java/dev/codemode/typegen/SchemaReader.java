package dev.codemode.typegen;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads the types in one JSON Schema document. What it cannot express becomes {@code unknown}, at that spot alone. */
final class SchemaReader {
    private static final int MAX_DEPTH = 64;

    private final JsonNode document;
    private final IdentityHashMap<JsonNode, Definition> definitions;
    private final boolean isLearned;
    private int depth;

    SchemaReader(JsonNode document, boolean isLearned) {
        this(document, new IdentityHashMap<>(), isLearned);
    }

    /**
     * @param definitions those met so far, in this document or in others that share nodes with it
     * @param isLearned whether the document says only what was seen, and not what is possible
     */
    SchemaReader(JsonNode document, IdentityHashMap<JsonNode, Definition> definitions, boolean isLearned) {
        this.document = document;
        this.definitions = definitions;
        this.isLearned = isLearned;
    }

    Type read(JsonNode schema) {
        if (!schema.isObject() || depth == MAX_DEPTH) {
            return schema.isBoolean() && !schema.booleanValue() ? Type.NEVER : Type.UNKNOWN;
        }
        depth++;
        List<Type> parts = new ArrayList<>();
        parts.add(reference(Json.text(schema.path("$ref"))));
        elements(schema.path("allOf")).map(this::read).forEach(parts::add);
        parts.add(alternatives(schema.path("anyOf")));
        parts.add(alternatives(schema.path("oneOf")));
        Type own = ownType(schema);
        boolean saysOnlyObject = own.equals(Type.ANY_OBJECT);
        if (!saysOnlyObject || parts.stream().allMatch(Type.UNKNOWN::equals)) {
            parts.addFirst(own);
        }
        depth--;
        Type type = Type.allOf(parts.stream());
        return Json.isTrue(schema.path("nullable")) ? Type.anyOf(Stream.of(type, Type.NULL)) : type;
    }

    private Type alternatives(JsonNode schemas) {
        return schemas.isArray() && !schemas.isEmpty()
                ? Type.anyOf(elements(schemas).map(this::read))
                : Type.UNKNOWN;
    }

    private Type ownType(JsonNode schema) {
        if (schema.has("const")) {
            return literal(schema.path("const"));
        }
        if (elements(schema.path("enum")).findAny().isPresent()) {
            return Type.anyOf(elements(schema.path("enum")).map(SchemaReader::literal));
        }
        JsonNode type = schema.path("type");
        if (type.isArray() && !type.isEmpty()) {
            return Type.anyOf(elements(type).map(name -> named(Json.text(name), schema)));
        }
        if (type.isString()) {
            return named(type.stringValue(), schema);
        }
        if (Stream.of("properties", "additionalProperties", "patternProperties").anyMatch(schema::has)
                || schema.path("required").isArray()) {
            return shape(schema);
        }
        return schema.has("items") || schema.has("prefixItems") ? array(schema) : Type.UNKNOWN;
    }

    private Type named(String type, JsonNode schema) {
        return switch (type) {
            case "string" -> isLearned && schema.has("examples") ? openUnion(schema) : new Type.Word(type);
            case "number", "boolean", "null" -> new Type.Word(type);
            case "integer" -> new Type.Word("number");
            case "array" -> array(schema);
            case "object" -> shape(schema);
            default -> Type.UNKNOWN;
        };
    }

    /** Beside a plain {@code string}, TypeScript would forget the values. */
    private static Type openUnion(JsonNode schema) {
        return Type.anyOf(Stream.concat(
                elements(schema.path("examples")).map(SchemaReader::literal),
                Stream.of(new Type.Word("(string & {})"))));
    }

    private Type array(JsonNode schema) {
        JsonNode items = schema.path("items");
        JsonNode prefix = items.isArray() ? items : schema.path("prefixItems");
        if (!prefix.isArray()) {
            return new Type.ArrayOf(member(items));
        }
        JsonNode rest = items.isArray() ? schema.path("additionalItems") : items;
        return new Type.Tuple(
                elements(prefix).map(this::member).toList(),
                schema.path("minItems").asInt(prefix.size()),
                rest.isObject() ? member(rest) : null);
    }

    private Type shape(JsonNode schema) {
        Set<String> required = elements(schema.path("required")).map(Json::text).collect(toSet());
        List<Type.Property> properties = schema.path("properties")
                .propertyStream()
                .map(property -> new Type.Property(
                        property.getKey(),
                        required.contains(property.getKey()),
                        SchemaComment.of(property.getValue()),
                        member(property.getValue())))
                .toList();
        // A name may be required and not described, above all in the branches of an anyOf.
        Stream<Type.Property> undescribed = required.stream()
                .sorted()
                .filter(name -> !schema.path("properties").has(name))
                .map(name -> new Type.Property(name, true, "", Type.UNKNOWN));
        return new Type.Shape(Stream.concat(properties.stream(), undescribed).toList(), otherProperties(schema));
    }

    private @Nullable Type otherProperties(JsonNode schema) {
        JsonNode additional = schema.path("additionalProperties");
        List<JsonNode> allowed =
                new ArrayList<>(schema.path("patternProperties").values());
        if (additional.isObject() || Json.isTrue(additional)) {
            allowed.add(additional);
        }
        if (!allowed.isEmpty()) {
            return Type.anyOf(allowed.stream().map(this::member));
        }
        return schema.has("properties") || !schema.has("type") || additional.isBoolean() ? null : Type.UNKNOWN;
    }

    private Type member(JsonNode schema) {
        return widened(read(schema));
    }

    /** What was only ever seen as null is sometimes something else, and nothing says what. */
    Type widened(Type type) {
        return isLearned && type.equals(Type.NULL) ? Type.UNKNOWN : type;
    }

    private Type reference(String reference) {
        JsonNode target = References.resolve(document, reference);
        if (!target.isObject()) {
            return Type.UNKNOWN;
        }
        return new Type.Named(definitions.computeIfAbsent(target, _ -> {
            int start = Math.max(reference.lastIndexOf('/'), reference.lastIndexOf('#')) + 1;
            String name = TypeNames.of(reference.equals("#") ? "Root" : reference.substring(start));
            return new Definition(name, () -> new Alias(name, SchemaComment.of(target), read(target)));
        }));
    }

    private static Type literal(JsonNode value) {
        if (value.isContainer()) {
            return Type.UNKNOWN;
        }
        return new Type.Word(value.isString() ? Json.quote(value.stringValue()) : Json.write(value));
    }

    private static Stream<JsonNode> elements(JsonNode node) {
        return node.isArray() ? node.valueStream() : Stream.empty();
    }
}
