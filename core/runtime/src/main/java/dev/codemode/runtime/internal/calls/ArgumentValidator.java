package dev.codemode.runtime.internal.calls;

import static java.lang.System.Logger.Level.DEBUG;
import static java.util.stream.Collectors.joining;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.networknt.schema.Error;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import com.networknt.schema.path.NodePath;
import com.networknt.schema.path.PathType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.internal.BoundedRegex;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.typegen.ShortDeclarations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Checks arguments against a tool's schema. Where the schema is at fault, the tool itself gets to decide. */
public final class ArgumentValidator {
    private static final System.Logger LOG = System.getLogger(ArgumentValidator.class.getName());
    private static final int MAX_PROBLEMS = 8;

    private static final int MAX_COMPARED = 100;

    /** A message lists all the values of an enumeration, which may be hundreds. */
    private static final int MAX_MESSAGE_CHARS = 400;

    /** @param place the keys and indexes that lead to the value that is wrong or missing */
    private record Problem(String text, List<String> place) {}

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

    /** Refuses arguments that are wrong for sure, and shows what was wanted there. */
    public void check(NamedTool tool, JsonNode arguments) throws Refusal {
        check(tool, arguments, List.of());
    }

    /** Refuses arguments that are wrong whatever the values of these further keys turn out to be. */
    public void check(NamedTool tool, JsonNode arguments, List<String> unknownKeys) throws Refusal {
        List<Problem> problems = find(tool.tool(), arguments, unknownKeys);
        if (!problems.isEmpty()) {
            throw new Refusal(
                    ErrorCode.INVALID_ARGUMENTS,
                    "Invalid arguments for %s: %s"
                            .formatted(
                                    tool.path(),
                                    problems.stream().map(Problem::text).collect(joining("; "))),
                    ShortDeclarations.ofMistakes(
                            tool, problems.stream().map(Problem::place).toList()));
        }
    }

    /** What is wrong with the arguments, if anything is for sure. */
    public List<String> problems(Tool tool, JsonNode arguments) {
        return problems(tool, arguments, List.of());
    }

    /** Like {@link #problems}, by the key that each is under. That is empty for a problem with the whole. */
    public Map<String, String> problemsByKey(Tool tool, JsonNode arguments) {
        Map<String, String> byKey = new LinkedHashMap<>();
        find(tool, arguments, List.of())
                .forEach(problem -> byKey.merge(
                        problem.place().isEmpty() ? "" : problem.place().getFirst(),
                        problem.text(),
                        (first, second) -> first + "; " + second));
        return byKey;
    }

    /** What is wrong whatever the values of these further keys turn out to be. */
    List<String> problems(Tool tool, JsonNode arguments, List<String> unknownKeys) {
        return find(tool, arguments, unknownKeys).stream().map(Problem::text).toList();
    }

    private List<Problem> find(Tool tool, JsonNode arguments, List<String> unknownKeys) {
        if (!arguments.isObject()) {
            return List.of(new Problem("a tool takes one object, with its arguments by name", List.of()));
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
                    .filter(error -> !isOtherAlternative(error, errors))
                    .map(ArgumentValidator::describe)
                    .distinct()
                    .limit(MAX_PROBLEMS)
                    .toList();
        } catch (RuntimeException | StackOverflowError e) {
            LOG.log(DEBUG, "cannot check the arguments of {0}: {1}", tool.name(), e);
            return List.of();
        }
    }

    /** An object with one wrong field is also not null, and no string, where those are allowed too. That is no help. */
    private static boolean isOtherAlternative(Error error, List<Error> all) {
        return error.getKeyword().equals("type")
                && error.getEvaluationPath().toString().contains("anyOf")
                && all.stream()
                        .limit(MAX_COMPARED)
                        .anyMatch(other -> other.getInstanceLocation().startsWith(error.getInstanceLocation())
                                && (!other.getKeyword().equals("type")
                                        || !other.getInstanceLocation().equals(error.getInstanceLocation())));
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
            allowSeveralMatches(copy);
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

    /**
     * Servers tell like alternatives apart by a discriminator, or take the first that fits, so a value may match several.
     * Under a negation or a condition, that would make the schema stricter.
     */
    private static void allowSeveralMatches(JsonNode node) {
        node.forEachEntry((key, value) -> {
            if (!key.equals("not") && !key.equals("if")) {
                allowSeveralMatches(value);
            }
        });
        if (node.isArray()) {
            node.forEach(ArgumentValidator::allowSeveralMatches);
        }
        if (node instanceof ObjectNode schema && schema.path("oneOf").isArray()) {
            ObjectNode holder =
                    schema.has("anyOf") ? schema.withArrayProperty("allOf").addObject() : schema;
            holder.set("anyOf", schema.remove("oneOf"));
        }
        if (node instanceof ObjectNode schema && Json.text(schema.path("$ref")).contains("/oneOf/")) {
            schema.put("$ref", schema.path("$ref").stringValue().replace("/oneOf/", "/anyOf/"));
        }
    }

    private static Problem describe(Error error) {
        NodePath location = error.getInstanceLocation();
        List<String> place = new ArrayList<>();
        for (int i = 0; i < location.getNameCount(); i++) {
            place.add(location.getName(i));
        }
        Optional.ofNullable(error.getProperty()).ifPresent(place::add);
        String path = location.toString().replaceFirst("^\\$\\.?", "");
        String message = Text.start(error.getMessage(), MAX_MESSAGE_CHARS);
        return new Problem(path.isEmpty() ? message : path + ": " + message, place);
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
