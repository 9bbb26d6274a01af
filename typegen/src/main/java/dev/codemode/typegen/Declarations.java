package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Shows tools as TypeScript. */
public final class Declarations {
    private static final String OBSERVED = "@returns as observed";
    private static final String LEFT_OUT = "@returns left out";
    private static final Type ANY = new Type.Word("any");

    /** From so many learned result types on, one remark is shorter than a mark on each. */
    private static final int MARKED_ONCE_FROM = 3;

    private record Signature(NamedTool named, Type argument, Type result) {}

    private Declarations() {}

    /**
     * One namespace, with a function for each of the server's tools and the named types that those use. Among several
     * tools, learned result types are left out as far as they would make it longer than the plain schemas.
     */
    public static String of(Server server) {
        return namespace(server, server.name().path(), false, overBudget(server));
    }

    /** Like {@link #of(Server)}, with a call that each tool's schema accepts. */
    public static String withExamples(Server server) {
        return namespace(server, server.name().path(), true, overBudget(server));
    }

    /** @param leftOut the identifiers of the tools whose learned result types are not to be written */
    static String namespace(Server server, String name, boolean examples, Set<String> leftOut) {
        Aliases aliases = new Aliases();
        Repeats repeats = new Repeats(aliases);
        List<Signature> signatures = new ArrayList<>();
        for (NamedTool named : server.tools()) {
            Tool tool = named.tool();
            Signature signature = new Signature(
                    named,
                    new SchemaReader(tool.inputSchema(), aliases).read(tool.inputSchema()),
                    leftOut.contains(named.identifier()) ? ANY : result(tool, aliases));
            signatures.add(signature);
            repeats.countArgument(signature.argument());
            // Learned objects that look the same need not be of one kind, and those that are have a name already.
            if (!tool.hasObservedResult()) {
                repeats.countResult(signature.result());
            }
        }
        boolean markedOnce = areAllResultsLearned(server);
        StringBuilder body = new StringBuilder(markedOnce ? remark("Each result type: " + OBSERVED) : "");
        for (Signature signature : signatures) {
            NamedTool named = signature.named();
            boolean isLearned = named.tool().hasObservedResult();
            String returns = leftOut.contains(named.identifier())
                    ? " " + LEFT_OUT
                    : isLearned && !markedOnce ? " " + OBSERVED : "";
            body.append(TypeWriter.comment(comment(named, returns, examples), ""))
                    .append("function %s(%s): Promise<%s>\n"
                            .formatted(
                                    named.identifier(),
                                    parameter(repeats.shortenArgument(signature.argument())),
                                    TypeWriter.write(
                                            isLearned ? signature.result() : repeats.shorten(signature.result()), "")));
        }
        aliases.all().forEach(alias -> body.append(alias.declaration()));
        if (!leftOut.isEmpty()) {
            body.append(remark("Ask for a tool alone to get a result type that is left out."));
        }
        return TypeWriter.comment(server.instructions(), "") + "declare namespace %s {\n%s}\n".formatted(name, body);
    }

    public static String of(NamedTool tool) {
        return of(new Server(tool.server(), "", List.of(tool)));
    }

    /** The type of a schema that has no references, on one line. */
    public static String typeOf(JsonNode schema) {
        return TypeWriter.write(new SchemaReader(schema, new Aliases(), true).read(schema), "")
                .replaceAll("\\s*\\R\\s*", " ");
    }

    /** A remark to stand among declarations. */
    public static String remark(String text) {
        return "// " + text.replaceAll("\\R", " ") + "\n";
    }

    private static boolean areAllResultsLearned(Server server) {
        List<Tool> typed = server.tools().stream()
                .map(NamedTool::tool)
                .filter(tool -> tool.outputSchema() != null)
                .toList();
        return typed.size() >= MARKED_ONCE_FROM && typed.stream().allMatch(Tool::hasObservedResult);
    }

    private static Set<String> overBudget(Server server) {
        Set<String> learned = server.tools().stream()
                .filter(named -> named.tool().hasObservedResult())
                .map(NamedTool::identifier)
                .collect(Collectors.toSet());
        if (learned.isEmpty() || server.tools().size() == 1) {
            return Set.of();
        }
        int room = ResultBudget.of(server) - Text.estimateTokens(namespace(server, "", false, learned));
        return ResultBudget.exceeding(server.tools(), room).stream()
                .map(NamedTool::identifier)
                .collect(Collectors.toSet());
    }

    private static String comment(NamedTool named, String returns, boolean example) {
        Tool tool = named.tool();
        String mark =
                tool.traits().destructive() ? " @destructive" : tool.traits().readOnly() ? " @readonly" : "";
        return (tool.description().strip() + " " + aboutSchemas(tool)).strip()
                + mark
                + returns
                + (example
                        ? "\n@example await %s(%s)"
                                .formatted(
                                        named.path(),
                                        Json.write(Examples.of(tool.inputSchema()))
                                                .replace("*/", "*\\u002f"))
                        : "");
    }

    /** What the schemas say of themselves as a whole, unless the description has said it. */
    private static String aboutSchemas(Tool tool) {
        String input = SchemaComment.of(tool.inputSchema());
        String output = tool.outputSchema() == null ? "" : SchemaComment.of(tool.outputSchema());
        return (tool.description().contains(input) ? "" : input)
                + (tool.description().contains(output) ? "" : " @returns " + output);
    }

    private static String parameter(Type type) {
        boolean optional =
                type instanceof Type.Shape shape && shape.properties().stream().noneMatch(Type.Property::required);
        if (type.equals(Type.UNKNOWN) || type.equals(Type.ANY_OBJECT)) {
            return "args?: object";
        }
        return (optional ? "args?: " : "args: ") + TypeWriter.write(type, "");
    }

    /** Without a schema the result is {@code any}, so that a script which uses it still passes a type check. */
    private static Type result(Tool tool, Aliases aliases) {
        JsonNode schema = tool.outputSchema();
        if (schema == null) {
            return ANY;
        }
        JsonNode value = tool.boxesResult() ? schema.at("/properties/result") : schema;
        SchemaReader reader = new SchemaReader(schema, aliases, tool.hasObservedResult());
        return reader.widened(reader.read(value));
    }
}
