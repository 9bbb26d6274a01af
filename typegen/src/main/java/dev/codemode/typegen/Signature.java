package dev.codemode.typegen;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Tool;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A tool as a function. */
record Signature(NamedTool named, String description, Type argument, Type result) {
    /** Without a schema a result has this type, so that a script which uses it still passes a type check. */
    static final Type ANY = new Type.Word("any");

    /**
     * Tools that share a schema, as an API's operations do, come to share its definition.
     *
     * @param leftOut the identifiers of the tools whose learned result types are not to be written
     */
    static List<Signature> of(List<NamedTool> tools, Set<String> leftOut) {
        IdentityHashMap<JsonNode, Definition> definitions = new IdentityHashMap<>();
        return tools.stream()
                .map(named -> of(named, leftOut.contains(named.identifier()), definitions))
                .toList();
    }

    /** @param definitions those that earlier tools have brought, to which this one's are added */
    static Signature of(NamedTool named, boolean leavesOutResult, IdentityHashMap<JsonNode, Definition> definitions) {
        Tool tool = named.tool();
        return new Signature(
                named,
                (tool.description().strip() + " " + aboutSchemas(tool)).strip(),
                new SchemaReader(tool.inputSchema(), definitions, false).read(tool.inputSchema()),
                leavesOutResult ? ANY : result(tool, definitions));
    }

    /** What the schemas say of themselves as a whole, unless the description has said it. */
    private static String aboutSchemas(Tool tool) {
        String input = SchemaComment.of(tool.inputSchema());
        String output = tool.outputSchema() == null ? "" : SchemaComment.of(tool.outputSchema());
        return (tool.description().contains(input) ? "" : input)
                + (tool.description().contains(output) ? "" : " @returns " + output);
    }

    private static Type result(Tool tool, IdentityHashMap<JsonNode, Definition> definitions) {
        JsonNode schema = tool.outputSchema();
        if (schema == null) {
            return ANY;
        }
        JsonNode value = tool.boxesResult() ? schema.at("/properties/result") : schema;
        SchemaReader reader = new SchemaReader(schema, definitions, tool.hasObservedResult());
        return reader.widened(reader.read(value));
    }
}
