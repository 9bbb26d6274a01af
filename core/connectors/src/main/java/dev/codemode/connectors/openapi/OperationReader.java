package dev.codemode.connectors.openapi;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.openapi.internal.syntax.PathTemplate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a document's operations. None of them keeps a part of the document that its tool does not need. */
final class OperationReader {
    private static final Set<String> READS = Set.of("get", "head", "options", "query");
    private static final Set<String> WRITES = Set.of("post", "put", "patch", "delete");
    private static final Set<String> SHARED = Set.of("summary", "description", "servers", "parameters");

    private final Document document;
    private final Addresses addresses;
    private final Security security;
    private final BodyReader bodies;
    private final Schemas inputs;
    private final Schemas outputs;
    private final Set<String> names = new HashSet<>();

    OperationReader(Document document, Addresses addresses, Security security) {
        this.document = document;
        this.addresses = addresses;
        this.security = security;
        this.bodies = new BodyReader(document);
        this.inputs = Schemas.forRequests(document);
        this.outputs = Schemas.forResponses(document);
    }

    List<Operation> operations() {
        List<Operation> operations = new ArrayList<>();
        // Azure's documents keep the paths that have a query apart.
        Stream.of("paths", "x-ms-paths")
                .flatMap(key -> document.follow(document.root().path(key)).propertyStream())
                .filter(path -> !path.getKey().startsWith("x-"))
                .forEach(path -> readPath(path.getKey(), withReferenced(path.getValue()), operations));
        if (!document.root().path("webhooks").isEmpty()) {
            document.warn("skipped the webhooks: they are requests that the API makes");
        }
        return operations;
    }

    private void readPath(String path, JsonNode item, List<Operation> operations) {
        item.forEachEntry((key, value) -> {
            String method = key.toLowerCase(Locale.ROOT);
            if (SHARED.contains(key) || key.startsWith("x-")) {
                return;
            }
            JsonNode operation = document.follow(value);
            if ((!READS.contains(method) && !WRITES.contains(method)) || !operation.isObject()) {
                document.warn("skipped %s %s: it is no operation that can be called".formatted(key, path));
                return;
            }
            try {
                operations.add(read(path, item, method, operation));
            } catch (IllegalArgumentException | JacksonException e) {
                document.warn("skipped %s: %s".formatted(title(path, method), e.getMessage()));
            }
        });
    }

    /** Unlike other objects, a path may have operations of its own beside a reference. */
    private JsonNode withReferenced(JsonNode item) {
        if (!item.has(Document.REF)) {
            return item;
        }
        ObjectNode merged = Json.object();
        document.follow(item).forEachEntry(merged::set);
        return merged.setAll(item.asObject()).without(Document.REF);
    }

    private Operation read(String path, JsonNode item, String method, JsonNode given) {
        List<JsonNode> declared = ParameterReader.merge(document, item, given);
        JsonNode operation = given;
        if (Swagger.describes(document.root())) {
            operation = new Swagger(document).operation(given, declared);
            declared = operation.path("parameters").valueStream().toList();
        }
        if (!operation.path("callbacks").isEmpty()) {
            document.warn("skipped the callbacks: they are requests that the API makes");
        }
        if (path.matches("(?s)[^#]*#[^=]*/.*")) {
            document.warn("skipped the end of the path %s: what follows a # is never sent".formatted(path));
        }
        PathTemplate template = PathTemplate.of(
                path,
                declared.stream()
                        .filter(parameter -> Json.text(parameter.path("in")).equals("query"))
                        .map(parameter -> Json.text(parameter.path("name")))
                        .toList());
        ParameterReader arguments =
                new ParameterReader(document, security.presets(), title(path, method), READS.contains(method));
        Optional<BodyReader.Body> body = bodies.read(operation.path("requestBody"));
        JsonNode input = arguments.read(
                template, declared, body.map(BodyReader.Body::schema), document.follow(operation.path("requestBody")));
        ResponseTypes responses = ResponseTypes.of(document.follow(operation.path("responses")), document);
        Addresses.Target target =
                addresses.of((operation.path("servers").isEmpty() ? item : operation).path("servers"));
        RequestBody formats = body.map(BodyReader.Body::formats).orElse(RequestBody.NONE);
        Tool tool = new Tool(
                Identifiers.claim(nameOf(path, method, operation), names),
                descriptionOf(path, method, operation, item),
                inputs.arguments(input),
                responses.schema().map(outputs::standalone).orElse(null),
                new Tool.Traits(READS.contains(method), method.matches("put|delete"), method.equals("delete")));
        return new Operation(
                tool.inGroup(Json.text(operation.at("/tags/0"))),
                method.toUpperCase(Locale.ROOT),
                target,
                template,
                arguments.parameters(),
                formats,
                arguments.accept().orElse(responses.accept()),
                arguments.contentType(formats),
                target.isTrusted() ? security.choose(operation, declared) : Security.Choice.NONE);
    }

    private static String nameOf(String path, String method, JsonNode operation) {
        String id = Json.text(operation.path("operationId"));
        return id.isBlank() ? (method + path).replaceAll("\\W+", "_").replaceFirst("_$", "") : id;
    }

    private static String descriptionOf(String path, String method, JsonNode operation, JsonNode item) {
        String text = Stream.of(operation, item)
                .map(holder -> Stream.of("summary", "description")
                        .map(key -> Json.text(holder.path(key)).strip())
                        .filter(part -> !part.isEmpty())
                        .distinct()
                        .collect(joining("\n")))
                .filter(own -> !own.isEmpty())
                .findFirst()
                .orElse(title(path, method));
        return (Json.isTrue(operation.path("deprecated")) ? "Deprecated. " : "") + text;
    }

    private static String title(String path, String method) {
        return method.toUpperCase(Locale.ROOT) + " " + path;
    }
}
