package dev.codemode.snippets.internal;

import dev.codemode.sandbox.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A script, rewritten to take as parameters the values in which its runs differed.
 *
 * @param arguments for each of the runs, the argument with which the body does what that run did
 * @param notes by parameter, keywords for its schema other than its type
 * @param slots an array with a {@link Slot} for each literal
 */
public record Generalization(
        String body, List<String> parameters, List<JsonNode> arguments, Map<String, ObjectNode> notes, JsonNode slots) {

    /**
     * Nothing if no value differs, or the script has taken both names for its argument.
     *
     * @param calls those that the script made, by whose arguments parameters may be named
     */
    public static Optional<Generalization> of(
            ScriptValues script, List<ScriptInputs> examples, List<RecordedRun.Call> calls) {
        Syntax syntax = script.syntax();
        return Stream.of("args", "arg")
                .filter(name -> !syntax.declaredNames().contains(name))
                .findFirst()
                .filter(_ -> examples.stream().allMatch(example -> fits(example, syntax)))
                .map(holder -> new Generalizer(script, examples, holder).generalize(calls))
                .filter(found -> found.arguments().stream().distinct().count() > 1);
    }

    /** The values that the parameters had, with the items of lists one by one. */
    public Stream<JsonNode> parameterValues() {
        return arguments.stream()
                .flatMap(argument -> parameters.stream().map(argument::path))
                .flatMap(Scalars::in);
    }

    private static boolean fits(ScriptInputs example, Syntax syntax) {
        JsonNode argument = example.argument();
        return example.literals().size() == syntax.literals().size()
                && (argument.isMissingNode() || argument.isNull() || argument.isObject());
    }
}
