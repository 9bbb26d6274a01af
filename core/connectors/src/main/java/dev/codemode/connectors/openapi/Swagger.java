package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Puts the parts of a Swagger 2.0 document into the form of OpenAPI 3. Schemas and references stay as they are. */
final class Swagger {
    private static final List<String> PARAMETER_KEYS =
            List.of("name", "in", "description", "required", "allowEmptyValue", "x-ms-skip-url-encoding");
    private static final Map<String, String> STYLES =
            Map.of("ssv", "spaceDelimited", "tsv", "tabDelimited", "pipes", "pipeDelimited");
    private static final Map<String, String> FLOWS =
            Map.of("application", "clientCredentials", "accessCode", "authorizationCode");

    private final Document document;

    Swagger(Document document) {
        this.document = document;
    }

    static boolean describes(JsonNode root) {
        return root.path("swagger").asString("").matches("2(\\.0)*");
    }

    /** @param schemes the document's, or an operation's own */
    static JsonNode servers(JsonNode root, JsonNode schemes) {
        String path = Json.text(root.path("basePath")).replaceFirst("^/?", "/");
        String host = Json.text(root.path("host"));
        List<String> offered = schemes.valueStream().map(Json::text).toList();
        String scheme = offered.contains("https") ? "https:" : offered.contains("http") ? "http:" : "";
        ArrayNode servers = Json.array();
        servers.addObject().put("url", host.isEmpty() ? path : scheme + "//" + host + path);
        return servers;
    }

    static JsonNode securityScheme(JsonNode definition) {
        ObjectNode scheme = Json.object();
        return switch (Json.text(definition.path("type"))) {
            case "basic" -> scheme.put("type", "http").put("scheme", "basic");
            case "oauth2" -> {
                String flow = Json.text(definition.path("flow"));
                scheme.put("type", "oauth2").putObject("flows").set(FLOWS.getOrDefault(flow, flow), definition);
                yield scheme;
            }
            default -> definition;
        };
    }

    /** @param parameters those of the operation and of its path, with their references followed */
    JsonNode operation(JsonNode operation, List<JsonNode> parameters) {
        ObjectNode converted = Json.object().setAll(operation.asObject());
        ArrayNode others = converted.putArray("parameters");
        List<String> consumes = types(operation, "consumes");
        for (JsonNode parameter : parameters) {
            switch (Json.text(parameter.path("in"))) {
                case "body" ->
                    converted.set(
                            "requestBody",
                            withContent(parameter, consumes.isEmpty() ? List.of(MediaTypes.JSON) : consumes));
                case "formData" -> {}
                default -> others.add(parameter(parameter));
            }
        }
        List<JsonNode> fields = parameters.stream()
                .filter(parameter -> Json.text(parameter.path("in")).equals("formData"))
                .toList();
        if (!fields.isEmpty()) {
            addForm(converted, fields, consumes);
        }
        List<String> produces = types(operation, "produces");
        ObjectNode responses = converted.putObject("responses");
        operation.path("responses").forEachEntry((status, response) -> {
            if (ResponseTypes.maySucceed(status)) {
                responses.set(
                        status, withContent(document.follow(response), produces.isEmpty() ? List.of("*/*") : produces));
            }
        });
        JsonNode own = servers(document.root(), operation.path("schemes"));
        if (!operation.path("schemes").isEmpty()
                && !own.equals(servers(document.root(), document.root().path("schemes")))) {
            converted.set("servers", own);
        }
        return converted;
    }

    private static void addForm(ObjectNode operation, List<JsonNode> fields, List<String> consumes) {
        ObjectNode form = Json.object();
        ObjectNode schema = form.putObject("schema").put("type", "object");
        for (JsonNode field : fields) {
            String name = Json.text(field.path("name"));
            ObjectNode property = schemaOf(field);
            field.optional("description").ifPresent(text -> property.set("description", text));
            schema.withObjectProperty("properties").set(name, property);
            if (Json.isTrue(field.path("required"))) {
                schema.withArrayProperty("required").add(name);
            }
            if (isList(field) && !isFile(field)) {
                addStyle(form.withObjectProperty("encoding").putObject(name), field);
            }
        }
        List<String> declared = consumes.stream()
                .filter(type -> MediaTypes.isForm(type) || MediaTypes.isMultipart(type))
                .toList();
        boolean hasFile = fields.stream().anyMatch(Swagger::isFile);
        ObjectNode body = operation.withObjectProperty("requestBody");
        if (schema.has("required")) {
            body.put("required", true);
        }
        (declared.isEmpty() ? List.of(hasFile ? MediaTypes.MULTIPART : MediaTypes.FORM) : declared)
                .forEach(type -> body.withObjectProperty("content").set(type, form));
    }

    private static JsonNode parameter(JsonNode definition) {
        ObjectNode parameter = Json.object().setAll(definition.asObject()).retain(PARAMETER_KEYS);
        if (isList(definition)) {
            addStyle(parameter, definition);
        }
        return parameter.set("schema", definition.has("schema") ? definition.path("schema") : schemaOf(definition));
    }

    /** A list's values are joined with commas unless it says otherwise, which is the reverse of OpenAPI 3. */
    private static void addStyle(ObjectNode target, JsonNode definition) {
        String format = Json.text(definition.path("collectionFormat"));
        target.put("explode", format.equals("multi"));
        if (STYLES.containsKey(format)) {
            target.put("style", STYLES.get(format));
        }
    }

    private static ObjectNode schemaOf(JsonNode definition) {
        return Json.object()
                .setAll(definition.asObject())
                .without(PARAMETER_KEYS)
                .without("collectionFormat");
    }

    private static boolean isList(JsonNode definition) {
        return Json.text(definition.path("type")).equals("array");
    }

    private static boolean isFile(JsonNode field) {
        return Keywords.isBinary(field) || Keywords.isBinary(field.path("items"));
    }

    private static JsonNode withContent(JsonNode holder, List<String> types) {
        ObjectNode converted = Json.object();
        List.of("description", "required")
                .forEach(key -> holder.optional(key).ifPresent(value -> converted.set(key, value)));
        for (String type : types) {
            ObjectNode content = converted.withObjectProperty("content").putObject(type);
            holder.optional("schema").ifPresent(schema -> content.set("schema", schema));
        }
        return converted;
    }

    private List<String> types(JsonNode operation, String key) {
        return (operation.has(key) ? operation : document.root())
                .path(key)
                .valueStream()
                .map(Json::text)
                .toList();
    }
}
