package dev.codemode.connectors.openapi;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads the operations of an OpenAPI 3.0 or 3.1 document. */
final class OperationReader {
    private static final System.Logger LOG = System.getLogger(OperationReader.class.getName());
    private static final Set<String> METHODS = Set.of("get", "head", "options", "post", "put", "patch", "delete");

    /** The specification has the first three ignored, and the HTTP client sets the others. */
    private static final Pattern RESERVED_HEADER =
            Pattern.compile("(?i)accept|content-type|authorization|host|content-length|connection|expect|upgrade");

    private final JsonNode document;
    private final Predicate<JsonNode> isConfigured;
    private final Schemas inputs;
    private final Schemas outputs;
    private final Set<String> names = new HashSet<>();

    /** A parameter whose value is configured is not asked of scripts. */
    OperationReader(JsonNode document, Predicate<JsonNode> isConfigured) {
        this.document = document;
        this.isConfigured = isConfigured;
        this.inputs = new Schemas(document, "readOnly");
        this.outputs = new Schemas(document, "writeOnly");
    }

    List<Operation> operations() {
        List<Operation> operations = new ArrayList<>();
        document.path("paths")
                .forEachEntry((path, item) -> follow(item).forEachEntry((method, operation) -> {
                    if (METHODS.contains(method) && operation.isObject() && path.startsWith("/")) {
                        try {
                            operations.add(read(path, follow(item), method, operation));
                        } catch (IllegalArgumentException | JacksonException e) {
                            LOG.log(WARNING, "skipped the operation {0} {1}: {2}", method, path, e.getMessage());
                        }
                    }
                }));
        return operations;
    }

    private Operation read(String path, JsonNode item, String method, JsonNode operation) {
        // An argument that has no place in the request would be dropped without a word.
        ObjectNode input = Json.object().put("type", "object").put("additionalProperties", false);
        JsonNode body = follow(operation.path("requestBody"));
        String bodyType = preferredType(body.path("content"));
        Set<String> keys = new HashSet<>(bodyType.isEmpty() ? Set.of() : Set.of(Operation.BODY));
        List<Parameter> parameters = new ArrayList<>();
        for (JsonNode definition : parametersOf(path, item, operation)) {
            String name = Json.text(definition.path("name"));
            String key = keys.add(name) ? name : Identifiers.claim(name + "_" + Json.text(definition.path("in")), keys);
            parameters.add(Parameter.of(key, definition));
            JsonNode content = definition.path("content");
            addArgument(
                    input,
                    key,
                    (content.isEmpty() ? definition : content.path(preferredType(content))).path("schema"),
                    definition);
        }
        if (!bodyType.isEmpty()) {
            JsonNode schema = body.path("content").path(bodyType).path("schema");
            boolean isStructured = Operation.isJson(bodyType)
                    || bodyType.contains("form")
                    || (Operation.isMultipart(bodyType) && follow(schema).has("properties"));
            addArgument(
                    input, Operation.BODY, isStructured ? schema : Json.object().put("type", "string"), body);
        }
        Tool tool = new Tool(
                Identifiers.claim(nameOf(path, method, operation), names),
                descriptionOf(path, method, operation),
                inputs.standalone(input),
                outputOf(operation).orElse(null),
                new Tool.Traits(
                        method.matches("get|head|options"), method.matches("put|delete"), method.equals("delete")));
        String tag = Json.text(operation.at("/tags/0"));
        return new Operation(tool.inGroup(tag), method.toUpperCase(Locale.ROOT), path, parameters, bodyType);
    }

    /** Those of the path first, declared or not. An operation's own replace those that it shares. */
    private List<JsonNode> parametersOf(String path, JsonNode item, JsonNode operation) {
        Map<String, JsonNode> byPlace = new LinkedHashMap<>();
        Stream<JsonNode> inPath = Operation.PLACEHOLDER
                .matcher(path)
                .results()
                .map(found -> Json.object().put("name", found.group(1)).put("in", "path"));
        Stream.of(
                        inPath,
                        item.path("parameters").valueStream(),
                        operation.path("parameters").valueStream())
                .flatMap(Function.identity())
                .map(this::follow)
                .filter(parameter -> parameter.path("name").isString() && !isConfigured.test(parameter))
                .filter(parameter -> !Json.text(parameter.path("in")).equals("header")
                        || !RESERVED_HEADER
                                .matcher(parameter.path("name").stringValue())
                                .matches())
                .forEach(parameter -> byPlace.put(parameter.path("in") + " " + parameter.path("name"), parameter));
        return List.copyOf(byPlace.values());
    }

    private static void addArgument(ObjectNode input, String key, JsonNode schema, JsonNode definition) {
        ObjectNode described = schema.isObject() ? Json.object().setAll(schema.asObject()) : Json.object();
        if (definition.path("description").isString()) {
            described.set("description", definition.path("description"));
        }
        input.withObjectProperty("properties").set(key, described);
        if (Json.isTrue(definition.path("required"))
                || Json.text(definition.path("in")).equals("path")) {
            input.withArrayProperty("required").add(key);
        }
    }

    private Optional<JsonNode> outputOf(JsonNode operation) {
        return operation
                .path("responses")
                .propertyStream()
                .filter(response -> response.getKey().startsWith("2"))
                .flatMap(response -> follow(response.getValue()).path("content").propertyStream())
                .filter(content -> Operation.isJson(content.getKey())
                        && content.getValue().path("schema").isObject())
                .findFirst()
                .map(content -> outputs.standalone(content.getValue().path("schema")));
    }

    private static String preferredType(JsonNode content) {
        return content.propertyNames().stream()
                .min(Comparator.comparingInt(type -> Operation.isJson(type) ? 0 : type.contains("form") ? 1 : 2))
                .orElse("");
    }

    private static String nameOf(String path, String method, JsonNode operation) {
        String id = Json.text(operation.path("operationId"));
        return id.isBlank() ? (method + path).replaceAll("\\W+", "_").replaceFirst("_$", "") : id;
    }

    private static String descriptionOf(String path, String method, JsonNode operation) {
        String text = Stream.of("summary", "description")
                .map(key -> Json.text(operation.path(key)).strip())
                .filter(part -> !part.isEmpty())
                .distinct()
                .collect(joining("\n"));
        return (Json.isTrue(operation.path("deprecated")) ? "Deprecated. " : "")
                + (text.isEmpty() ? method.toUpperCase(Locale.ROOT) + " " + path : text);
    }

    private JsonNode follow(JsonNode node) {
        return Schemas.follow(document, node);
    }
}
