package dev.codemode.snippets;

import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.internal.Generalization;
import dev.codemode.snippets.internal.ScriptInputs;
import dev.codemode.snippets.internal.ScriptValues;
import dev.codemode.snippets.internal.Slot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Scripts of one shape, made into one whose parameters are the literals in which they differed.
 *
 * @param arguments for each of the scripts, the argument with which the template does what that one did
 * @param slots for each literal, {@code {value}} if it was kept, and else how it is made of parameters
 */
public record Template(String body, List<String> parameters, List<JsonNode> arguments, JsonNode slots) {

    /** One script: an array of its literals, and its own argument, which is a missing node if it had none. */
    public record Example(JsonNode literals, JsonNode argument) {}

    /** The text is that of the script whose syntax is given. Nothing if no literal differs, or no name is free. */
    public static Optional<Template> of(Syntax syntax, List<Example> examples) {
        return Generalization.of(
                        new ScriptValues(syntax, MissingNode.getInstance()),
                        examples.stream()
                                .map(example -> new ScriptInputs(example.literals(), example.argument()))
                                .toList(),
                        List.of())
                .filter(found -> !found.parameters().isEmpty())
                .map(found -> new Template(found.body(), found.parameters(), found.arguments(), found.slots()));
    }

    /** The arguments with which a template does what a script of its shape does, if there are any. */
    public static Optional<JsonNode> argumentsFor(JsonNode slots, JsonNode literals) {
        return Slot.argumentsFor(slots, literals).map(JsonNode.class::cast);
    }

    public static JsonNode literalsOf(Syntax syntax) {
        return ScriptValues.literalsOf(syntax);
    }

    /** The values that the parameters had. */
    public Stream<JsonNode> parameterValues() {
        return arguments.stream().flatMap(argument -> parameters.stream().map(argument::path));
    }
}
