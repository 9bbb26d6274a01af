package dev.codemode.cli.internal.snippets;

import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Command-line options for the properties of a snippet's input schema. */
final class SchemaFlags {
    /** A property with one of these names can be given only through {@code --arg}. */
    private static final Set<String> TAKEN = Set.of(
            "--arg",
            "--json",
            "--session",
            "--timeout",
            "--dry-run",
            "--config",
            "--files",
            "--roots",
            "--remote",
            "--token",
            "--help",
            "--version");

    private static final Map<String, Predicate<JsonNode>> JSON_TYPES = Map.of(
            "number", JsonNode::isNumber,
            "integer", JsonNode::isIntegralNumber,
            "boolean", JsonNode::isBoolean,
            "null", JsonNode::isNull,
            "array", JsonNode::isArray,
            "object", JsonNode::isObject);

    private final JsonNode schema;
    private final CommandSpec spec = CommandSpec.create();
    private final Map<String, OptionSpec> optionsByProperty = new LinkedHashMap<>();

    SchemaFlags(JsonNode snippet) {
        schema = snippet.path("inputSchema");
        spec.name("codemode snippets run " + Json.text(snippet.path("name")));
        spec.parser().expandAtFiles(false).unmatchedOptionsAllowedAsOptionParameters(true);
        spec.interpolateVariables(false)
                .usageMessage()
                .description(literally(Json.text(snippet.path("description"))))
                .footer("%nThe options of `codemode snippets run --help` work too.");
        schema.path("properties").forEachEntry(this::addOption);
    }

    String help() {
        return new CommandLine(spec).getUsageMessage(CommandLine.Help.Ansi.OFF);
    }

    /** The options go on top of what the argument has already. */
    void readInto(ObjectNode argument, List<String> words) {
        new CommandLine(spec).parseArgs(words.toArray(String[]::new));
        optionsByProperty.forEach((name, option) -> {
            List<String> given = option.stringValues();
            JsonNode property = schema.path("properties").path(name);
            if (!given.isEmpty()) {
                argument.set(
                        name,
                        typesOf(property).contains("array")
                                ? array(option, given, property)
                                : value(option, given.getLast(), property));
            } else if (isRequired(name) && !argument.has(name)) {
                throw new IllegalArgumentException(option.names()[0] + " is required; see " + spec.name() + " --help");
            }
        });
    }

    private void addOption(String name, JsonNode property) {
        String kebab = name.replaceAll("(?<=[a-z])(?=[A-Z])|[^\\p{L}\\d]+", "-").toLowerCase(Locale.ROOT);
        String[] names = Stream.of("--" + kebab, "--" + name)
                .distinct()
                .filter(flag -> flag.matches("--[\\p{L}\\d_][\\p{L}\\d_.-]*")
                        && !TAKEN.contains(flag)
                        && spec.findOption(flag) == null)
                .toArray(String[]::new);
        if (names.length == 0) {
            return;
        }
        List<String> types = typesOf(property);
        String notes = (isRequired(name) ? " Required." : "")
                + (types.contains("array") ? " Repeat it, or give a JSON array." : "")
                + (property.has("enum") ? " One of " + property.path("enum") + "." : "")
                + (property.has("default") ? " Default: " + property.path("default") + "." : "");
        OptionSpec option = OptionSpec.builder(names)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .arity(types.equals(List.of("boolean")) ? "0..1" : "1")
                .fallbackValue("true")
                .paramLabel(types.isEmpty() ? "VALUE" : String.join("|", types).toUpperCase(Locale.ROOT))
                .description(literally((Json.text(property.path("description")) + notes).strip()))
                .build();
        spec.addOption(option);
        optionsByProperty.put(name, option);
    }

    private boolean isRequired(String name) {
        return schema.path("required").valueStream().anyMatch(Json.string(name)::equals)
                && !schema.path("properties").path(name).has("default");
    }

    private static JsonNode array(OptionSpec option, List<String> given, JsonNode property) {
        if (given.size() == 1 && given.getFirst().startsWith("[") && Json.isContainer(given.getFirst())) {
            return Json.parse(given.getFirst());
        }
        return Json.array()
                .addAll(given.stream()
                        .map(text -> value(option, text, property.path("items")))
                        .toList());
    }

    /** Text stays text where the schema wants nothing else, so {@code --zip 01234} keeps its zero. */
    private static JsonNode value(OptionSpec option, String text, JsonNode property) {
        List<String> types = typesOf(property);
        JsonNode parsed = Json.parseOrKeep(text);
        boolean fits = types.isEmpty()
                ? !property.path("enum").valueStream().anyMatch(Json.string(text)::equals)
                : types.stream()
                        .anyMatch(type ->
                                JSON_TYPES.getOrDefault(type, _ -> false).test(parsed));
        if (!fits && !types.isEmpty() && !types.contains("string")) {
            throw new IllegalArgumentException(
                    "%s takes a JSON %s, not %s".formatted(option.names()[0], String.join(" or ", types), text));
        }
        return fits ? parsed : Json.string(text);
    }

    private static List<String> typesOf(JsonNode property) {
        JsonNode type = property.path("type");
        return type.isString()
                ? List.of(type.stringValue())
                : type.valueStream().map(Json::text).toList();
    }

    /** picocli reads a description as a format string. */
    private static String literally(String text) {
        return text.replace("%", "%%");
    }
}
