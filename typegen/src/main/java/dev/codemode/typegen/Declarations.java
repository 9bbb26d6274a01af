package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Tool;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Shows tools as TypeScript. */
public final class Declarations {
    private Declarations() {}

    /** One namespace, with a function for each of the server's tools and the named types that those use. */
    public static String of(Server server) {
        return namespace(server, server.name().path(), false);
    }

    /** Like {@link #of(Server)}, with a call that each tool's schema accepts. */
    public static String withExamples(Server server) {
        return namespace(server, server.name().path(), true);
    }

    static String namespace(Server server, String name, boolean examples) {
        Aliases aliases = new Aliases();
        StringBuilder body = new StringBuilder();
        server.tools().forEach(tool -> body.append(function(tool, aliases, examples)));
        for (Aliases.Alias alias : aliases.all()) {
            body.append(TypeWriter.comment(alias.comment(), ""))
                    .append("type %s = %s\n".formatted(alias.name(), TypeWriter.write(alias.type(), "")));
        }
        return TypeWriter.comment(server.instructions(), "") + "declare namespace %s {\n%s}\n".formatted(name, body);
    }

    public static String of(NamedTool tool) {
        return of(new Server(tool.server(), "", List.of(tool)));
    }

    /** A remark to stand among declarations. */
    public static String remark(String text) {
        return "// " + text.replaceAll("\\R", " ") + "\n";
    }

    private static String function(NamedTool named, Aliases aliases, boolean example) {
        Tool tool = named.tool();
        String mark =
                tool.traits().destructive() ? " @destructive" : tool.traits().readOnly() ? " @readonly" : "";
        String comment = (tool.description().strip() + " " + aboutSchemas(tool)).strip()
                + mark
                + (tool.hasObservedResult() ? " @returns as observed" : "")
                + (example
                        ? "\n@example await %s(%s)"
                                .formatted(
                                        named.path(),
                                        Json.write(Examples.of(tool.inputSchema()))
                                                .replace("*/", "*\\u002f"))
                        : "");
        return TypeWriter.comment(comment, "")
                + "function %s(%s): Promise<%s>\n"
                        .formatted(named.identifier(), parameter(tool, aliases), result(tool, aliases));
    }

    /** What the schemas say of themselves as a whole, unless the description has said it. */
    private static String aboutSchemas(Tool tool) {
        String input = SchemaComment.of(tool.inputSchema());
        String output = tool.outputSchema() == null ? "" : SchemaComment.of(tool.outputSchema());
        return (tool.description().contains(input) ? "" : input)
                + (tool.description().contains(output) ? "" : " @returns " + output);
    }

    private static String parameter(Tool tool, Aliases aliases) {
        Type type = new SchemaReader(tool.inputSchema(), aliases).read(tool.inputSchema());
        boolean optional =
                type instanceof Type.Shape shape && shape.properties().stream().noneMatch(Type.Property::required);
        if (type.equals(Type.UNKNOWN) || type.equals(Type.ANY_OBJECT)) {
            return "args?: object";
        }
        return (optional ? "args?: " : "args: ") + TypeWriter.write(type, "");
    }

    /** Without a schema the result is {@code any}, so that a script which uses it still passes a type check. */
    private static String result(Tool tool, Aliases aliases) {
        JsonNode schema = tool.outputSchema();
        if (schema == null) {
            return "any";
        }
        JsonNode value = tool.boxesResult() ? schema.at("/properties/result") : schema;
        return TypeWriter.write(new SchemaReader(schema, aliases).read(value), "");
    }
}
