package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Operations on whole JSON values. */
public final class JsonTrees {
    private JsonTrees() {}

    /** A script can make JSON that is valid and still not readable, such as a number of a million digits. */
    public static JsonNode parseFromScript(String json) throws Refusal {
        try {
            return Json.parse(json);
        } catch (JacksonException e) {
            throw new Refusal(ErrorCode.LIMIT_EXCEEDED, "The value cannot be read as JSON: " + Json.describe(e), "");
        }
    }

    /** A missing node for the empty text, which is how the lack of an argument is stored. */
    public static JsonNode parseOrMissing(String json) {
        return json.isEmpty() ? MissingNode.getInstance() : Json.parse(json);
    }

    /** A copy in which each scalar, and each key, has been through the function. */
    public static JsonNode mapScalars(JsonNode value, UnaryOperator<JsonNode> change) {
        if (value.isArray()) {
            return Json.array()
                    .addAll(value.valueStream()
                            .map(item -> mapScalars(item, change))
                            .toList());
        }
        if (!value.isObject()) {
            return change.apply(value);
        }
        ObjectNode copy = Json.object();
        value.forEachEntry(
                (key, member) -> copy.set(change.apply(Json.string(key)).asString(), mapScalars(member, change)));
        return copy;
    }

    /** The texts of all strings, numbers and booleans, at any depth. */
    public static Stream<String> scalars(JsonNode value) {
        return value.isContainer()
                ? value.valueStream().flatMap(JsonTrees::scalars)
                : value.isNull() || value.isMissingNode() ? Stream.empty() : Stream.of(value.asString());
    }

    /** A copy with every object's keys in order, so that equal values have equal text. */
    public static JsonNode sorted(JsonNode value) {
        if (value.isArray()) {
            return Json.array()
                    .addAll(value.valueStream().map(JsonTrees::sorted).toList());
        }
        if (!value.isObject()) {
            return value;
        }
        ObjectNode copy = Json.object();
        String[] keys = value.propertyNames().toArray(new String[0]);
        Arrays.sort(keys);
        for (String key : keys) {
            copy.set(key, sorted(value.path(key)));
        }
        return copy;
    }

    public static boolean isDeeperThan(int depth, JsonNode value) {
        if (!value.isContainer()) {
            return false;
        }
        for (JsonNode member : value) {
            if (depth > 0 && isDeeperThan(depth - 1, member)) {
                return true;
            }
        }
        return depth == 0;
    }
}
