package dev.codemode.catalog;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A tool as its source describes it. The schemas are raw trees, and may be broken. */
public record Tool(
        String name,
        String description,
        JsonNode inputSchema,
        @Nullable JsonNode outputSchema,
        Traits traits) {

    private static final String OBSERVED = "x-codemode-observed";

    public Tool {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("a tool needs a name");
        }
    }

    /** Reads an entry of an MCP {@code tools/list} result. */
    public static Tool fromMcp(JsonNode entry) {
        JsonNode input = entry.path("inputSchema");
        JsonNode output = entry.path("outputSchema");
        JsonNode annotations = entry.path("annotations");
        return new Tool(
                Json.text(entry.path("name")),
                Json.text(entry.path("description")),
                input.isObject() ? input : Json.object(),
                output.isObject() ? output : null,
                new Traits(
                        Json.isTrue(annotations.path("readOnlyHint")),
                        Json.isTrue(annotations.path("idempotentHint")),
                        Json.isTrue(annotations.path("destructiveHint"))));
    }

    /** The inverse of {@link #fromMcp}. */
    public ObjectNode toMcp() {
        ObjectNode entry =
                Json.object().put("name", name).put("description", description).set("inputSchema", inputSchema);
        if (outputSchema != null) {
            entry.set("outputSchema", outputSchema);
        }
        entry.putObject("annotations")
                .put("readOnlyHint", traits.readOnly)
                .put("idempotentHint", traits.idempotent)
                .put("destructiveHint", traits.destructive);
        return entry;
    }

    /** With a result type that was learned from results, and so may not be the whole truth. */
    public Tool withObservedResult(JsonNode schema) {
        return new Tool(
                name,
                description,
                inputSchema,
                Json.object().setAll(schema.asObject()).put(OBSERVED, true),
                traits);
    }

    public boolean hasObservedResult() {
        return outputSchema != null && outputSchema.has(OBSERVED);
    }

    public Tool withTraits(Traits traits) {
        return new Tool(name, description, inputSchema, outputSchema, traits);
    }

    /** FastMCP puts a result that is not an object under {@code result}, and says so in the output schema. */
    public boolean boxesResult() {
        return outputSchema != null && Json.isTrue(outputSchema.path("x-fastmcp-wrap-result"));
    }

    /** What a tool is marked as. One without marks counts as a write that is not safe to repeat. */
    public record Traits(boolean readOnly, boolean idempotent, boolean destructive) {
        public static final Traits UNMARKED = new Traits(false, false, false);
        public static final Traits READ_ONLY = new Traits(true, false, false);

        public boolean safeToRepeat() {
            return readOnly || idempotent;
        }
    }
}
