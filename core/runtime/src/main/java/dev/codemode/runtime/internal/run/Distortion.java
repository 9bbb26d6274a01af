package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import java.math.BigDecimal;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.ObjectNode;

/** Alters every value of a result and keeps its shape, so that a script shows which of its calls rest on that result. */
final class Distortion {
    private Distortion() {}

    static ToolResult of(ToolResult result) {
        ObjectNode raw = result.raw().asObject().deepCopy();
        result.structured().ifPresent(value -> raw.set("structuredContent", of(value)));
        raw.path("content").forEach(block -> {
            if (block.path("text").isString()) {
                block.asObject().set("text", of(block.path("text")));
            }
        });
        return new ToolResult(raw);
    }

    private static JsonNode of(JsonNode value) {
        if (value.isObject()) {
            ObjectNode copy = Json.object();
            value.forEachEntry((key, member) -> copy.set(key, of(member)));
            return copy;
        }
        if (value.isArray()) {
            return Json.array().addAll(value.valueStream().map(Distortion::of).toList());
        }
        if (value.isNumber()) {
            return DecimalNode.valueOf(value.decimalValue().add(BigDecimal.ONE));
        }
        if (!value.isString()) {
            return value.isBoolean() ? BooleanNode.valueOf(!value.booleanValue()) : value;
        }
        String text = value.stringValue();
        return Json.string(
                Json.isContainer(text) ? Json.write(of(Json.parse(text))) : text.replaceAll("[\\p{L}\\p{N}]++", "$01"));
    }
}
