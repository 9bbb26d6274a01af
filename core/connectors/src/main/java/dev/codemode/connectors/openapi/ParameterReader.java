package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import dev.codemode.connectors.openapi.internal.syntax.PathTemplate;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes one operation's parameters and body into a tool's arguments. */
final class ParameterReader {
    private final Document document;
    private final Presets presets;
    private final String operation;
    private final boolean reads;
    private final Set<String> keys = new HashSet<>(Set.of(HttpOptions.KEY));
    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<String, String> fixedHeaders = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** An argument that has no place in the request would be dropped without a word. */
    private final ObjectNode input = Json.object().put("type", "object").put("additionalProperties", false);

    private boolean demandsContentType;

    /** @param operation its method and path, for warnings */
    ParameterReader(Document document, Presets presets, String operation, boolean reads) {
        this.document = document;
        this.presets = presets;
        this.operation = operation;
        this.reads = reads;
    }

    /** Those of the path and of the operation, whose own replace those that it shares. References are followed. */
    static List<JsonNode> merge(Document document, JsonNode item, JsonNode operation) {
        Map<String, JsonNode> byPlace = new LinkedHashMap<>();
        Stream.of(item, operation)
                .flatMap(holder -> document.follow(holder.path("parameters")).valueStream())
                .map(document::follow)
                .filter(JsonNode::isObject)
                .forEach(parameter -> byPlace.put(identify(parameter), parameter));
        return List.copyOf(byPlace.values());
    }

    /** Returns the schema of the arguments, as yet in the document's dialect. */
    JsonNode read(PathTemplate template, List<JsonNode> declared, Optional<JsonNode> bodySchema, JsonNode body) {
        bodySchema.ifPresent(_ -> keys.add(RequestBody.KEY));
        // Those of the path come first, declared or not.
        Map<String, JsonNode> byPlace = new LinkedHashMap<>();
        template.placeholders().stream()
                .map(name -> Json.object().put("name", PathTemplate.bare(name)).put("in", "path"))
                .forEach(parameter -> byPlace.put(identify(parameter), parameter));
        declared.forEach(parameter -> byPlace.put(identify(parameter), parameter));
        byPlace.values().forEach(definition -> add(definition, template));
        bodySchema.ifPresent(
                schema -> addArgument(RequestBody.KEY, described(schema, body), Json.isTrue(body.path("required"))));
        addArgument(HttpOptions.KEY, OwnSchema.HTTP.reference(), false);
        return input;
    }

    List<Parameter> parameters() {
        return List.copyOf(parameters);
    }

    /** One that the document gives as a parameter with a value. */
    Optional<String> accept() {
        return Optional.ofNullable(fixedHeaders.get("Accept"));
    }

    /** One that the document gives as a parameter with a value, or that it demands even of a call without a body. */
    Optional<String> contentType(RequestBody body) {
        return Optional.ofNullable(fixedHeaders.get("Content-Type"))
                .or(() -> (body.formats().isEmpty()
                                ? Stream.of(MediaTypes.JSON)
                                : body.formats().stream().map(BodyFormat::mediaType))
                        .filter(type -> demandsContentType && !MediaTypes.isRange(type))
                        .findFirst());
    }

    private void add(JsonNode definition, PathTemplate template) {
        String name = Json.text(definition.path("name"));
        Optional<Place> known = Place.named(Json.text(definition.path("in")));
        if (known.isEmpty() || name.isEmpty()) {
            document.warn("skipped the parameter %s of %s: it has no name, or no place in a request"
                    .formatted(Json.quote(name), operation));
            return;
        }
        Place place = known.get();
        JsonNode schema = schemaOf(definition);
        if (presets.has(place, name) || (place == Place.HEADER && isNoArgument(name, schema, definition))) {
            return;
        }
        String key = keys.add(name) ? name : Identifiers.claim(name + "_" + place, keys);
        ObjectNode argument = described(schema, definition);
        Optional<String> placeholder = template.placeholders().stream()
                .filter(own -> PathTemplate.bare(own).equals(PathTemplate.bare(name)))
                .findFirst();
        if (place == Place.PATH && placeholder.isEmpty()) {
            document.warn("skipped the parameter %s of %s: the path has no place for it".formatted(name, operation));
            addArgument(key, Json.object().put("description", "Not sent: the path has no place for it."), false);
            return;
        }
        boolean isRequired = place == Place.PATH || Json.isTrue(definition.path("required"));
        Optional<JsonNode> usual = isRequired ? usualValue(place, document.follow(schema)) : Optional.empty();
        Style style = styleOf(definition, place);
        boolean hasSlashes = place == Place.PATH
                && placeholder
                        .filter(own -> !own.equals(PathTemplate.bare(own)))
                        .isPresent();
        parameters.add(new Parameter(key, name, place, hasSlashes ? style.withReserved() : style, usual));
        boolean mayBeEmpty = Json.isTrue(definition.path("allowEmptyValue")) && refusesEmpty(document.follow(schema));
        addArgument(
                key,
                mayBeEmpty ? Keywords.or(argument, Json.object().put("const", "")) : argument,
                isRequired && usual.isEmpty());
    }

    /** The specification has the first three ignored as parameters, and the HTTP client sets the others. */
    private boolean isNoArgument(String header, JsonNode schema, JsonNode definition) {
        if (header.matches("(?i)accept|content-type")) {
            JsonNode own = document.follow(schema);
            boolean isRequired = Json.isTrue(definition.path("required"));
            Keywords.constant(own)
                    .or(() -> own.optional("default"))
                    .or(() -> own.path("enum").optional(0).filter(_ -> isRequired && header.equalsIgnoreCase("Accept")))
                    .map(Json::text)
                    .filter(MediaTypes::isValid)
                    .ifPresent(type -> fixedHeaders.put(header, type));
            demandsContentType |= isRequired && header.equalsIgnoreCase("Content-Type");
            return true;
        }
        return header.equalsIgnoreCase(SecurityScheme.AUTHORIZATION)
                || HttpOptions.TRANSPORT_HEADER.matcher(header).matches();
    }

    /** A default is often a mere example, so it never stands in for what a write, or a path, is about. */
    private Optional<JsonNode> usualValue(Place place, JsonNode schema) {
        boolean isHarmless = place == Place.HEADER || (reads && place != Place.PATH);
        return Keywords.constant(schema)
                .or(() -> schema.optional("default").filter(_ -> isHarmless))
                .filter(value -> !Style.textOf(value).isEmpty());
    }

    private void addArgument(String key, JsonNode schema, boolean isRequired) {
        input.withObjectProperty("properties").set(key, schema);
        if (isRequired) {
            input.withArrayProperty("required").add(key);
        }
    }

    private static ObjectNode described(JsonNode schema, JsonNode definition) {
        ObjectNode described = schema.isObject() ? Json.object().setAll(schema.asObject()) : Json.object();
        if (definition.path("description").isString()) {
            described.set("description", definition.path("description"));
        }
        return Json.isTrue(definition.path("deprecated")) ? described.put("deprecated", true) : described;
    }

    private static JsonNode schemaOf(JsonNode definition) {
        return mediaTypeOf(definition)
                .map(definition.path("content")::path)
                .orElse(definition)
                .path("schema");
    }

    private static Style styleOf(JsonNode definition, Place place) {
        return mediaTypeOf(definition)
                .map(type -> MediaTypes.isJson(type) ? Style.JSON : Style.TEXT)
                .orElseGet(
                        () -> Style.of(definition, place == Place.QUERY || place == Place.COOKIE ? "form" : "simple"));
    }

    private static Optional<String> mediaTypeOf(JsonNode definition) {
        return definition.path("content").propertyNames().stream()
                .min(Comparator.comparing(type -> !MediaTypes.isJson(type)));
    }

    private static boolean refusesEmpty(JsonNode schema) {
        return (schema.has("type") && !Keywords.hasType(schema, "string"))
                || Stream.of("enum", "pattern", "minLength").anyMatch(schema::has);
    }

    private static String identify(JsonNode parameter) {
        String name = Json.text(parameter.path("name"));
        String place = Json.text(parameter.path("in"));
        return place + " "
                + switch (place) {
                    case "header" -> name.toLowerCase(Locale.ROOT);
                    case "path" -> PathTemplate.bare(name);
                    case "body" -> "";
                    default -> name;
                };
    }
}
