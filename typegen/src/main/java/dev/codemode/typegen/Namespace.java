package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes one server's functions and the named types that those use. */
final class Namespace {
    private static final String OBSERVED = "@returns as observed";
    private static final String LEFT_OUT = "@returns left out";

    /** From so many learned result types on, one remark is shorter than a mark on each. */
    private static final int MARKED_ONCE_FROM = 3;

    private final boolean examples;
    private final Set<String> leftOut;

    /** @param leftOut the identifiers of the tools whose learned result types are not written */
    Namespace(boolean examples, Set<String> leftOut) {
        this.examples = examples;
        this.leftOut = leftOut;
    }

    static String frame(String name, String instructions, String body) {
        return TypeWriter.comment(instructions, "") + "declare namespace %s {\n%s}\n".formatted(name, body);
    }

    static List<Type> typesOf(List<Signature> signatures) {
        return signatures.stream()
                .flatMap(signature -> Stream.of(signature.argument(), signature.result()))
                .toList();
    }

    /** With nothing abridged. */
    String whole(Server server, String name) {
        List<Signature> signatures = Signature.of(server.tools(), leftOut);
        return frame(name, server.instructions(), body(signatures, Aliases.of(typesOf(signatures))));
    }

    String body(List<Signature> signatures, Aliases aliases) {
        List<Signature> resolved = signatures.stream()
                .map(each -> new Signature(
                        each.named(),
                        each.description(),
                        aliases.resolve(each.argument()),
                        aliases.resolve(each.result())))
                .toList();
        Repeats repeats = new Repeats(aliases);
        for (Signature signature : resolved) {
            repeats.countArgument(signature.argument());
            // Learned objects that look the same need not be of one kind, and those that are have a name already.
            if (!signature.named().tool().hasObservedResult()) {
                repeats.countResult(signature.result());
            }
        }
        boolean markedOnce = areAllResultsLearned(resolved);
        StringBuilder body = new StringBuilder(markedOnce ? Declarations.remark("Each result type: " + OBSERVED) : "");
        resolved.forEach(signature -> body.append(function(signature, repeats, markedOnce)));
        aliases.declared().forEach(alias -> body.append(alias.declaration()));
        if (!leftOut.isEmpty()) {
            body.append(Declarations.remark("Ask for a tool alone to get a result type that is left out."));
        }
        return body.toString();
    }

    private String function(Signature signature, Repeats repeats, boolean markedOnce) {
        NamedTool named = signature.named();
        Tool tool = named.tool();
        boolean isLearned = tool.hasObservedResult();
        String effects =
                tool.traits().destructive() ? " @destructive" : tool.traits().readOnly() ? " @readonly" : "";
        String returns =
                leftOut.contains(named.identifier()) ? " " + LEFT_OUT : isLearned && !markedOnce ? " " + OBSERVED : "";
        return TypeWriter.comment(signature.description() + effects + returns + (examples ? example(named) : ""), "")
                + "function %s(%s): Promise<%s>\n"
                        .formatted(
                                named.identifier(),
                                parameter(repeats.shortenArgument(signature.argument())),
                                TypeWriter.write(
                                        isLearned ? signature.result() : repeats.shorten(signature.result()), ""));
    }

    private static String example(NamedTool named) {
        String arguments = Json.write(Examples.of(named.tool().inputSchema()));
        return "\n@example await %s(%s)".formatted(named.path(), arguments.replace("*/", "*\\u002f"));
    }

    private static boolean areAllResultsLearned(List<Signature> signatures) {
        List<Tool> typed = signatures.stream()
                .map(signature -> signature.named().tool())
                .filter(tool -> tool.outputSchema() != null)
                .toList();
        return typed.size() >= MARKED_ONCE_FROM && typed.stream().allMatch(Tool::hasObservedResult);
    }

    private static String parameter(Type type) {
        boolean optional =
                type instanceof Type.Shape shape && shape.properties().stream().noneMatch(Type.Property::required);
        if (type.equals(Type.UNKNOWN) || type.equals(Type.ANY_OBJECT)) {
            return "args?: object";
        }
        return (optional ? "args?: " : "args: ") + TypeWriter.write(type, "");
    }
}
