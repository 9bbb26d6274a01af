package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A tool that a snippet uses, with the input schema that it had then.
 *
 * @param passed the arguments that the snippet was seen to pass, if it was seen to call the tool at all
 */
public record Dependency(String server, String tool, JsonNode schema, Optional<Set<String>> passed) {
    /** A schema with one of these may have said in other words what {@code enum} says now. */
    private static final List<String> IMPLYING_CHOICES = List.of("enum", "const", "$ref", "allOf", "anyOf", "oneOf");

    private static final List<String> IMPLYING_TYPE = Stream.concat(
                    IMPLYING_CHOICES.stream(), Stream.of("properties", "items"))
            .toList();

    public static Dependency on(NamedTool tool, Optional<Set<String>> passed) {
        return new Dependency(
                tool.server().exact(), tool.tool().name(), tool.tool().inputSchema(), passed);
    }

    public String path() {
        return server + "." + tool;
    }

    /** How the new schema would refuse calls that the old one took, if it would. Additions and rewording are fine. */
    public Optional<String> breakingChange(JsonNode now) {
        return schema.equals(now)
                ? Optional.empty()
                : changes("", schema, now, passed).findFirst();
    }

    private static Stream<String> changes(String path, JsonNode was, JsonNode now, Optional<Set<String>> passed) {
        String subject = path.isEmpty() ? "its argument" : path;
        List<JsonNode> oldTypes = listed(was.path("type"));
        List<JsonNode> newTypes = listed(now.path("type"));
        if (!newTypes.isEmpty()
                && !oldTypes.stream().allMatch(type -> newTypes.contains(type) || widens(type, newTypes))) {
            return Stream.of("%s is now %s, not %s".formatted(subject, now.path("type"), was.path("type")));
        }
        if (now.has("enum") && !listed(now.path("enum")).containsAll(listed(was.path("enum")))) {
            return Stream.of(subject + " has lost some of its choices");
        }
        if (!path.isEmpty() && oldTypes.isEmpty() && !newTypes.isEmpty() && !hasAny(was, IMPLYING_TYPE)) {
            return Stream.of("%s must now be %s".formatted(subject, now.path("type")));
        }
        if (now.has("enum") && !hasAny(was, IMPLYING_CHOICES)) {
            return Stream.of(subject + " is now limited to a list of choices");
        }
        String prefix = path.isEmpty() ? "" : path + ".";
        Stream<String> newlyRequired = listed(now.path("required")).stream()
                .filter(key -> !listed(was.path("required")).contains(key))
                .map(Json::text)
                .filter(key -> passed.isEmpty() || !passed.get().contains(key))
                .map(key -> prefix + key + " is now required");
        Stream<String> inProperties = was.path("properties").propertyNames().stream()
                .filter(key -> passed.isEmpty() || passed.get().contains(key))
                .flatMap(key -> now.path("properties").has(key)
                        ? changes(
                                prefix + key,
                                was.path("properties").path(key),
                                now.path("properties").path(key),
                                Optional.empty())
                        : Stream.of(prefix + key + " is gone"));
        Stream<String> inItems = was.has("items")
                ? changes(path + "[]", was.path("items"), now.path("items"), Optional.empty())
                : Stream.empty();
        return Stream.of(newlyRequired, inProperties, inItems).flatMap(found -> found);
    }

    private static boolean hasAny(JsonNode schema, List<String> keywords) {
        return keywords.stream().anyMatch(schema::has);
    }

    private static boolean widens(JsonNode type, List<JsonNode> newTypes) {
        return Json.text(type).equals("integer") && newTypes.contains(Json.string("number"));
    }

    private static List<JsonNode> listed(JsonNode oneOrMany) {
        return oneOrMany.isString()
                ? List.of(oneOrMany)
                : oneOrMany.valueStream().toList();
    }

    static Dependency fromJson(JsonNode json) {
        return new Dependency(
                Json.text(json.path("server")),
                Json.text(json.path("tool")),
                json.path("schema"),
                json.optional("passed")
                        .map(keys ->
                                new TreeSet<>(keys.valueStream().map(Json::text).toList())));
    }

    JsonNode toJson() {
        ObjectNode json = Json.object().put("server", server).put("tool", tool).set("schema", schema);
        passed.ifPresent(keys -> keys.forEach(json.putArray("passed")::add));
        return json;
    }
}
