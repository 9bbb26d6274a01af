package dev.codemode.sdk;

import dev.codemode.catalog.Json;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.TypeRef;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Converts between the SDK's records and JSON trees, with the SDK's own mapper, so that handlers get the usual types. */
final class SdkJson {
    static final TypeRef<Map<String, Object>> MAP = new TypeRef<>() {};

    private SdkJson() {}

    static JsonNode tree(Object value) {
        try {
            return Json.parse(McpJsonDefaults.getMapper().writeValueAsString(value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static <T> T value(JsonNode tree, Class<T> type) {
        return McpJsonDefaults.getMapper().convertValue(value(tree, MAP), type);
    }

    static <T> T value(JsonNode tree, TypeRef<T> type) {
        try {
            return McpJsonDefaults.getMapper().readValue(Json.write(tree), type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
