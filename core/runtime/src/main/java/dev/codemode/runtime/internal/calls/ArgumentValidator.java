package dev.codemode.runtime.internal.calls;

import static java.lang.System.Logger.Level.DEBUG;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.path.PathType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.typegen.Declarations;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Checks arguments against a tool's schema. Where the schema is at fault, the tool itself gets to decide. */
public final class ArgumentValidator {
    private static final System.Logger LOG = System.getLogger(ArgumentValidator.class.getName());
    private static final int MAX_PROBLEMS = 8;

    private final Lazy<SchemaRegistry> registry = new Lazy<>(ArgumentValidator::newRegistry);

    /** By the identity of the schema, so an entry goes when its server's listing does. */
    private final Lazy<LoadingCache<JsonNode, Optional<Schema>>> compiled =
            new Lazy<>(() -> Caffeine.newBuilder().weakKeys().build(this::compile));

    public void warmUp() {
        JsonNode schema =
                Json.parse("{\"type\":\"object\",\"properties\":{\"a\":{\"type\":\"string\"}},\"required\":[\"a\"]}");
        var _ = problems(
                new Tool("warm-up", "", schema, null, Tool.Traits.UNMARKED),
                Json.object().put("a", ""));
    }

    /** Refuses arguments that are wrong for sure, and shows the tool's declaration. */
    public void check(NamedTool tool, JsonNode arguments) throws Refusal {
        check(tool, arguments, List.of());
    }

    /** Refuses arguments that are wrong whatever the values of these further keys turn out to be. */
    public void check(NamedTool tool, JsonNode arguments, List<String> unknownKeys) throws Refusal {
        List<String> problems = problems(tool.tool(), arguments, unknownKeys);
        if (!problems.isEmpty()) {
            throw new Refusal(
                    ErrorCode.INVALID_ARGUMENTS,
                    "Invalid arguments for %s: %s".formatted(tool.path(), String.join("; ", problems)),
                    Declarations.of(tool));
        }
    }

    /** What is wrong with the arguments, if anything is for sure. */
    public List<String> problems(Tool tool, JsonNode arguments) {
        return problems(tool, arguments, List.of());
    }

    /** What is wrong whatever the values of these further keys turn out to be. */
    List<String> problems(Tool tool, JsonNode arguments, List<String> unknownKeys) {
        if (!arguments.isObject()) {
            return List.of("a tool takes one object, with its arguments by name");
        }
        try {
            Optional<Schema> schema = compiled.get().get(tool.inputSchema());
            List<Error> found = schema.isEmpty() ? List.of() : schema.get().validate(arguments);
            List<Error> errors = found.isEmpty() || unknownKeys.isEmpty()
                    ? found
                    : found.stream()
                            .filter(error -> holdsRegardless(error, unknownKeys))
                            .toList();
            if (errors.isEmpty() || !isSound(schema.orElseThrow())) {
                return List.of();
            }
            return errors.stream()
                    .map(ArgumentValidator::describe)
                    .distinct()
                    .limit(MAX_PROBLEMS)
                    .toList();
        } catch (RuntimeException | StackOverflowError e) {
            LOG.log(DEBUG, "cannot check the arguments of {0}: {1}", tool.name(), e);
            return List.of();
        }
    }

    /** Only what the root says directly about one property cannot depend on the others. */
    private static boolean holdsRegardless(Error error, List<String> unknownKeys) {
        return switch (error.getEvaluationPath().getName(0)) {
            case "properties", "additionalProperties" -> true;
            case "required" -> !unknownKeys.contains(error.getProperty());
            case null, default -> false;
        };
    }

    private Optional<Schema> compile(JsonNode schema) {
        try {
            JsonNode copy = schema.deepCopy();
            mend(copy);
            return Optional.of(registry.get().getSchema(copy));
        } catch (RuntimeException e) {
            LOG.log(DEBUG, "cannot read a schema: {0}", e);
            return Optional.empty();
        }
    }

    /** Asked only before refusing a call, since checking a schema costs more than checking arguments. */
    private boolean isSound(Schema schema) {
        String dialect = schema.getSchemaContext().getDialect().getId();
        return registry.get()
                .getSchema(SchemaLocation.of(dialect))
                .validate(schema.getSchemaNode())
                .isEmpty();
    }

    private static void mend(JsonNode node) {
        node.forEach(ArgumentValidator::mend);
        // Servers that fill in choices from their configuration list none when they have none, and still take calls.
        if (node instanceof ObjectNode schema && schema.path("enum").equals(Json.array())) {
            schema.remove("enum");
        }
        // OpenAPI's nullable is common in tools that wrap an API, and means nothing to JSON Schema.
        if (node instanceof ObjectNode schema && Json.isTrue(schema.path("nullable"))) {
            if (schema.path("type").isString()) {
                schema.set("type", Json.array().add(schema.path("type")).add("null"));
            }
            if (schema.path("enum") instanceof ArrayNode choices
                    && choices.valueStream().noneMatch(JsonNode::isNull)) {
                choices.addNull();
            }
        }
    }

    private static String describe(Error error) {
        String place = error.getInstanceLocation().toString().replaceFirst("^\\$\\.?", "");
        return place.isEmpty() ? error.getMessage() : place + ": " + error.getMessage();
    }

    /** A schema can refer to the bundled meta-schemas, and to nothing else outside itself. */
    private static SchemaRegistry newRegistry() {
        SchemaRegistryConfig config = SchemaRegistryConfig.builder()
                .locale(Locale.ENGLISH)
                .pathType(PathType.JSON_PATH)
                .formatAssertionsEnabled(false)
                .regularExpressionFactory(pattern -> new BoundedRegex(pattern)::find)
                .build();
        return SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                builder -> builder.schemaRegistryConfig(config)
                        .schemaLoader(loader -> loader.fetchRemoteResources(false)
                                .allow(iri ->
                                        iri.toString().matches("https?://json-schema\\.org/.*|classpath:draft.*"))));
    }
}
