package dev.codemode.catalog;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A tool as its source describes it. The schemas are raw trees, and may be broken.
 *
 * @param group what its source files it under, such as an operation's tag, or empty
 */
public record Tool(
        String name,
        String description,
        JsonNode inputSchema,
        @Nullable JsonNode outputSchema,
        Traits traits,
        Marking marking,
        String group) {

    private static final String OBSERVED = "x-codemode-observed";

    public Tool {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("a tool needs a name");
        }
        boolean isContradicted = marking == Marking.NONE ? !traits.equals(Traits.UNMARKED) : traits.destructive();
        if (isContradicted) {
            marking = Marking.SOME;
        }
    }

    /** A tool in no group. */
    public Tool(
            String name,
            String description,
            JsonNode inputSchema,
            @Nullable JsonNode outputSchema,
            Traits traits,
            Marking marking) {
        this(name, description, inputSchema, outputSchema, traits, marking, "");
    }

    /** A tool that is marked only if one of its traits is set. */
    public Tool(String name, String description, JsonNode inputSchema, @Nullable JsonNode outputSchema, Traits traits) {
        this(name, description, inputSchema, outputSchema, traits, Marking.NONE);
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
                        Json.isTrue(annotations.path("destructiveHint"))),
                Marking.of(annotations));
    }

    /** The inverse of {@link #fromMcp}. It gives no hint that would claim more than the tool's source did. */
    public ObjectNode toMcp() {
        ObjectNode entry =
                Json.object().put("name", name).put("description", description).set("inputSchema", inputSchema);
        if (outputSchema != null) {
            entry.set("outputSchema", outputSchema);
        }
        ObjectNode annotations = entry.putObject("annotations");
        if (isMarked()) {
            annotations.put("readOnlyHint", traits.readOnly).put("idempotentHint", traits.idempotent);
        }
        if (traits.destructive || marking == Marking.NOT_DESTRUCTIVE) {
            annotations.put("destructiveHint", traits.destructive);
        }
        return entry;
    }

    /** Whether an annotation or the configuration says anything about the tool's effects, even just that it writes. */
    public boolean isMarked() {
        return marking != Marking.NONE;
    }

    /** What MCP calls destructive: a write that does not say {@code destructiveHint: false}. */
    public boolean isRisky() {
        return traits.destructive || (!traits.readOnly && marking != Marking.NOT_DESTRUCTIVE);
    }

    /** With a result type that was learned from results, and so may not be the whole truth. */
    public Tool withObservedResult(JsonNode schema) {
        return new Tool(
                name,
                description,
                inputSchema,
                Json.object().setAll(schema.asObject()).put(OBSERVED, true),
                traits,
                marking,
                group);
    }

    public boolean hasObservedResult() {
        return outputSchema != null && outputSchema.has(OBSERVED);
    }

    public Tool withTraits(Traits traits) {
        return new Tool(name, description, inputSchema, outputSchema, traits, marking, group);
    }

    public Tool inGroup(String group) {
        return new Tool(name, description, inputSchema, outputSchema, traits, marking, group);
    }

    /** By the name alone, since an operation's schemas can hold most of its API's types. */
    @Override
    public int hashCode() {
        return name.hashCode();
    }

    /** FastMCP puts a result that is not an object under {@code result}, and says so in the output schema. */
    public boolean boxesResult() {
        return outputSchema != null && Json.isTrue(outputSchema.path("x-fastmcp-wrap-result"));
    }

    /** How much was said about a tool's effects. Its {@link Traits} cannot tell a "no" from silence. */
    public enum Marking {
        /** Nothing. A title or {@code openWorldHint} says nothing about effects. */
        NONE,
        /** Something, but not that the tool destroys nothing. */
        SOME,
        /** That the tool destroys nothing, as {@code destructiveHint: false} does. */
        NOT_DESTRUCTIVE;

        private static Marking of(JsonNode annotations) {
            JsonNode destructive = annotations.path("destructiveHint");
            if (destructive.isBoolean()) {
                return destructive.booleanValue() ? SOME : NOT_DESTRUCTIVE;
            }
            return annotations.path("readOnlyHint").isBoolean()
                            || annotations.path("idempotentHint").isBoolean()
                    ? SOME
                    : NONE;
        }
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
