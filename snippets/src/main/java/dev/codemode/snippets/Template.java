package dev.codemode.snippets;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Scripts of one shape, made into one whose parameters are the literals in which they differed.
 *
 * @param arguments for each of the scripts, the argument with which the template does what that one did
 * @param slots for each literal, {@code {parameter}} if it became one, and else {@code {value}}
 */
public record Template(String body, List<String> parameters, List<JsonNode> arguments, JsonNode slots) {

    /** One script: an array of its literals, and its own argument, which is a missing node if it had none. */
    public record Example(JsonNode literals, JsonNode argument) {}

    /** The text is that of the script whose syntax is given. Nothing if no literal differs, or no name is free. */
    public static Optional<Template> of(Syntax syntax, List<Example> examples) {
        Optional<String> holder = Stream.of("args", "arg")
                .filter(name -> !syntax.declaredNames().contains(name))
                .findFirst();
        if (holder.isEmpty() || !examples.stream().allMatch(example -> fits(example, syntax))) {
            return Optional.empty();
        }
        List<ObjectNode> arguments = examples.stream()
                .map(example -> example.argument().isObject()
                        ? example.argument().deepCopy().asObject()
                        : Json.object())
                .toList();
        Set<String> taken = new HashSet<>(Set.of("__proto__"));
        arguments.forEach(argument -> taken.addAll(argument.propertyNames()));
        // Literals that always had the same value as each other are one parameter.
        Map<List<JsonNode>, String> parameters = new LinkedHashMap<>();
        ArrayNode slots = Json.array();
        StringBuilder body = new StringBuilder(syntax.fragments().getFirst());
        for (int i = 0; i < syntax.literals().size(); i++) {
            Syntax.Literal literal = syntax.literals().get(i);
            List<JsonNode> values = valuesAt(i, examples);
            if (values.stream().distinct().count() == 1) {
                slots.addObject().set("value", values.getFirst());
                body.append(literal.text());
            } else {
                String name = parameters.computeIfAbsent(values, _ -> Identifiers.claim(nameFor(literal), taken));
                slots.addObject().put("parameter", name);
                appendReference(body, holder.get() + "." + name, literal);
            }
            body.append(syntax.fragments().get(i + 1));
        }
        parameters.forEach((values, name) -> {
            for (int run = 0; run < values.size(); run++) {
                arguments.get(run).set(name, values.get(run));
            }
        });
        return parameters.isEmpty()
                ? Optional.empty()
                : Optional.of(new Template(
                        body.toString().strip(), List.copyOf(parameters.values()), new ArrayList<>(arguments), slots));
    }

    /** The arguments with which a template does what a script of its shape does, if there are any. */
    public static Optional<JsonNode> argumentsFor(JsonNode slots, JsonNode literals) {
        ObjectNode arguments = Json.object();
        for (int i = 0; i < slots.size(); i++) {
            JsonNode slot = slots.path(i);
            JsonNode expected = slot.has("value")
                    ? slot.path("value")
                    : arguments.putIfAbsent(Json.text(slot.path("parameter")), literals.path(i));
            if (expected != null && !expected.equals(literals.path(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(arguments);
    }

    public static JsonNode literalsOf(Syntax syntax) {
        return Json.array()
                .addAll(syntax.literals().stream()
                        .map(literal -> Json.parse(literal.json()))
                        .toList());
    }

    /** The values that the parameters had. */
    public Stream<JsonNode> parameterValues() {
        return arguments.stream().flatMap(argument -> parameters.stream().map(argument::path));
    }

    private static boolean fits(Example example, Syntax syntax) {
        JsonNode argument = example.argument();
        return example.literals().size() == syntax.literals().size()
                && (argument.isMissingNode() || argument.isNull() || argument.isObject());
    }

    private static List<JsonNode> valuesAt(int index, List<Example> examples) {
        return examples.stream().map(example -> example.literals().path(index)).toList();
    }

    /** The name comes from an agent's code, and is kept short. */
    private static String nameFor(Syntax.Literal literal) {
        String name = literal.name().substring(0, Math.min(literal.name().length(), 40));
        return name.isEmpty() ? "value" : Identifiers.isPropertyName(name) ? name : Identifiers.clean(name);
    }

    private static void appendReference(StringBuilder body, String reference, Syntax.Literal literal) {
        if (literal.inTemplate()) {
            body.append("${").append(reference).append('}');
        } else {
            boolean followsWord = !body.isEmpty() && Character.isJavaIdentifierPart(body.charAt(body.length() - 1));
            body.append(followsWord ? " " : "").append(reference);
        }
    }
}
