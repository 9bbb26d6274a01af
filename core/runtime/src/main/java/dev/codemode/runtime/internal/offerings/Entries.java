package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Json;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Mends the entries of servers' lists, since a client rejects a whole list for one that is malformed. */
final class Entries {
    private Entries() {}

    static ObjectNode ofPrompt(JsonNode given) {
        ObjectNode prompt = common(given);
        given.path("arguments")
                .valueStream()
                .filter(argument -> argument.path("name").isString())
                .forEach(argument -> {
                    ObjectNode mended = common(argument);
                    prompt.withArrayProperty("arguments")
                            .add(
                                    argument.has("required")
                                            ? mended.put(
                                                    "required",
                                                    argument.path("required").asBoolean(false))
                                            : mended);
                });
        return prompt;
    }

    /** @param addressField {@code uri}, or {@code uriTemplate} */
    static ObjectNode ofResource(JsonNode given, String addressField) {
        ObjectNode resource = common(given).set(addressField, given.path(addressField));
        resource.putIfAbsent("name", given.path(addressField));
        keep(given, resource, JsonNode::isString, "mimeType");
        keep(given, resource, JsonNode::isIntegralNumber, "size");
        keep(given, resource, JsonNode::isObject, "annotations");
        return resource;
    }

    private static ObjectNode common(JsonNode given) {
        ObjectNode entry = Json.object();
        keep(given, entry, JsonNode::isString, "name", "title", "description");
        keep(
                given,
                entry,
                icons -> icons.isArray()
                        && icons.valueStream().allMatch(icon -> icon.path("src").isString()),
                "icons");
        keep(given, entry, JsonNode::isObject, "_meta");
        return entry;
    }

    private static void keep(JsonNode from, ObjectNode to, Predicate<JsonNode> isSound, String... fields) {
        Stream.of(fields)
                .filter(field -> isSound.test(from.path(field)))
                .forEach(field -> to.set(field, from.path(field)));
    }
}
