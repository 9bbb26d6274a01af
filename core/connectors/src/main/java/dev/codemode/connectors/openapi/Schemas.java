package dev.codemode.connectors.openapi;

import static dev.codemode.connectors.openapi.Document.REF;
import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns a document's schemas into JSON Schemas that stand alone. Each named one is converted once, and then shared. */
final class Schemas {
    static final String DEFS = "#/$defs/";

    private static final Set<String> MAPS = words("properties patternProperties dependentSchemas");
    private static final Set<String> SAME_VALUE = words("allOf anyOf oneOf then else");
    private static final Set<String> NESTED = words("""
            items prefixItems additionalItems additionalProperties unevaluatedItems unevaluatedProperties not if \
            contains propertyNames contentSchema""");
    private static final Set<String> DROPPED =
            words("nullable discriminator xml externalDocs example $id $anchor $schema $defs definitions");
    private static final Set<String> ANNOTATIONS = words("title description default deprecated readOnly writeOnly");

    /**
     * What a schema takes over from one that it is a part of.
     *
     * @param unsent the properties that only the other side sends, which are not required
     * @param isOpen whether other parts add properties, so that this one must not forbid them
     */
    private record Context(Set<String> unsent, boolean isOpen) {
        static final Context NONE = new Context(Set.of(), false);
    }

    /** A named schema is converted once more for each context that changes it. */
    private record Use(String reference, Context context) {}

    private record Named(String name, JsonNode schema, Set<Use> uses) {}

    private final Document document;
    private final boolean isForRequests;
    private final Composition composition;
    private final Map<Use, Named> converted = new HashMap<>();
    private final Map<Use, String> names = new HashMap<>();
    private final Set<String> takenNames = new HashSet<>();

    private Schemas(Document document, boolean isForRequests) {
        this.document = document;
        this.isForRequests = isForRequests;
        this.composition = new Composition(this::target);
        Stream.of(OwnSchema.values()).forEach(own -> takenNames.add(own.title()));
    }

    static Schemas forRequests(Document document) {
        return new Schemas(document, true);
    }

    static Schemas forResponses(Document document) {
        return new Schemas(document, false);
    }

    /** For a tool's arguments, each of which stays required even if its type is read-only elsewhere. */
    ObjectNode arguments(JsonNode schema) {
        ObjectNode whole = standalone(schema);
        schema.optional("required").ifPresent(names -> whole.set("required", names));
        return whole;
    }

    ObjectNode standalone(JsonNode schema) {
        Set<Use> seen = new LinkedHashSet<>();
        ObjectNode whole = convert(schema, Context.NONE, seen) instanceof ObjectNode object ? object : Json.object();
        for (Deque<Use> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Named named = converted.computeIfAbsent(open.remove(), this::convertNamed);
            whole.withObjectProperty("$defs").set(named.name(), named.schema());
            named.uses().stream().filter(seen::add).forEach(open::add);
        }
        return whole;
    }

    private Named convertNamed(Use use) {
        Set<Use> uses = new LinkedHashSet<>();
        JsonNode schema = OwnSchema.referredToBy(use.reference())
                .map(OwnSchema::schema)
                .orElseGet(() -> convert(document.at(use.reference()), use.context(), uses));
        return new Named(nameOf(use), schema, uses);
    }

    private JsonNode convert(JsonNode schema, Context outer, Set<Use> uses) {
        if (schema.isArray()) {
            return Json.array()
                    .addAll(schema.valueStream()
                            .map(each -> convert(each, outer, uses))
                            .toList());
        }
        if (!schema.isObject()) {
            return schema.isBoolean() ? schema : Json.object();
        }
        boolean isFile = isForRequests && Keywords.isBinary(schema);
        ObjectNode result = convertKeywords(isFile ? asFile(schema) : withoutIgnored(schema), outer, uses);
        if (isFile) {
            schema.optional("contentMediaType").ifPresent(type -> result.set("contentMediaType", type));
        }
        Keywords.mend(result);
        return Keywords.isNullable(schema) || (isFile && Keywords.hasType(schema, "null"))
                ? Keywords.orNull(result)
                : result;
    }

    private ObjectNode convertKeywords(JsonNode schema, Context outer, Set<Use> uses) {
        Context context = contextOf(schema, outer);
        ObjectNode result = Json.object();
        schema.forEachEntry((key, value) -> {
            if (MAPS.contains(key)) {
                ObjectNode members = result.putObject(key);
                document.follow(value)
                        .forEachEntry((name, member) -> members.set(name, convert(member, Context.NONE, uses)));
            } else if (SAME_VALUE.contains(key) || NESTED.contains(key)) {
                result.set(key, convert(value, NESTED.contains(key) ? Context.NONE : context, uses));
            } else if (key.equals(REF)) {
                useOf(schema, context).ifPresent(use -> {
                    uses.add(use);
                    result.put(key, DEFS + nameOf(use));
                });
            } else if (key.equals("required")) {
                Set<String> inBranches = unsentIn(composition.branches(schema));
                value.valueStream()
                        .map(Json::text)
                        .filter(name ->
                                !name.isEmpty() && !context.unsent().contains(name) && !inBranches.contains(name))
                        .distinct()
                        .forEach(name -> result.withArrayProperty(key).add(name));
            } else if (!DROPPED.contains(key) && !key.startsWith("x-")) {
                result.set(key, value);
            }
        });
        // A schema with a discriminator stands for its subtypes too.
        if (isClosed(schema) && (context.isOpen() || (isForRequests && schema.has("discriminator")))) {
            result.remove("additionalProperties");
        }
        return result;
    }

    private Context contextOf(JsonNode schema, Context outer) {
        boolean isComposed = schema.has(REF)
                ? schema.has("properties") || schema.has("allOf")
                : schema.has("allOf") || schema.has("anyOf") || schema.has("oneOf");
        if (!isComposed) {
            return outer;
        }
        List<JsonNode> parts = composition.parts(schema);
        Set<String> unsent = new HashSet<>(outer.unsent());
        unsent.addAll(unsentIn(parts));
        return new Context(unsent, outer.isOpen() || (isForRequests && forbidsItsOwn(parts)));
    }

    /** Generators write inheritance so, and the servers that they were made from take the properties of all parts. */
    private static boolean forbidsItsOwn(List<JsonNode> parts) {
        return parts.stream()
                .filter(Schemas::isClosed)
                .anyMatch(closed -> parts.stream()
                        .flatMap(part -> part.path("properties").propertyNames().stream())
                        .anyMatch(name -> !closed.path("properties").has(name)));
    }

    /** Nothing if the reference is broken, which leaves any value allowed. */
    private Optional<Use> useOf(JsonNode schema, Context context) {
        String reference = Json.text(schema.path(REF));
        if (OwnSchema.referredToBy(reference).isPresent()) {
            return Optional.of(new Use(reference, Context.NONE));
        }
        if (reference.isEmpty() || document.follow(schema).isMissingNode()) {
            return Optional.empty();
        }
        return Optional.of(new Use(document.canonical(reference), thatChanges(document.at(reference), context)));
    }

    private Context thatChanges(JsonNode named, Context context) {
        if (context.equals(Context.NONE)) {
            return context;
        }
        List<JsonNode> branches = composition.branches(named);
        Set<String> own = unsentIn(composition.parts(named));
        return new Context(
                branches.stream()
                        .flatMap(branch -> branch.path("required").valueStream())
                        .map(Json::text)
                        .filter(name -> context.unsent().contains(name) && !own.contains(name))
                        .collect(toSet()),
                context.isOpen() && branches.stream().anyMatch(Schemas::isClosed));
    }

    private Set<String> unsentIn(List<JsonNode> schemas) {
        String mark = isForRequests ? "readOnly" : "writeOnly";
        return schemas.stream()
                .flatMap(schema -> schema.path("properties").propertyStream())
                .filter(property ->
                        composition.parts(property.getValue()).stream().anyMatch(part -> Json.isTrue(part.path(mark))))
                .map(Map.Entry::getKey)
                .collect(toSet());
    }

    /** Before 3.1, what stands beside a reference does not count. Its remarks are still worth showing. */
    private JsonNode withoutIgnored(JsonNode schema) {
        return schema.size() > 1 && schema.path(REF).isString() && !document.hasJsonSchemas()
                ? annotationsOf(schema).set(REF, schema.path(REF))
                : schema;
    }

    private JsonNode target(String reference) {
        return OwnSchema.referredToBy(reference).map(OwnSchema::schema).orElseGet(() -> document.at(reference));
    }

    private String nameOf(Use use) {
        return names.computeIfAbsent(
                use,
                _ -> OwnSchema.referredToBy(use.reference())
                        .map(OwnSchema::title)
                        .orElseGet(() -> Identifiers.claim(
                                use.reference()
                                        .replaceFirst("(\\.\\w+)?#$", "")
                                        .replaceFirst("(?s).*[/#]", "")
                                        .replaceAll("\\W|^$", "_"),
                                takenNames)));
    }

    private static JsonNode asFile(JsonNode schema) {
        return annotationsOf(schema).setAll(OwnSchema.BYTES.reference());
    }

    private static ObjectNode annotationsOf(JsonNode schema) {
        return Json.object().setAll(schema.asObject()).retain(ANNOTATIONS);
    }

    private static boolean isClosed(JsonNode schema) {
        JsonNode others = schema.path("additionalProperties");
        return others.isBoolean() && !others.booleanValue();
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" ", -1));
    }
}
