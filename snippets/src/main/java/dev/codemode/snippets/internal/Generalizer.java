package dev.codemode.snippets.internal;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.snippets.internal.TextAlignment.Piece;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes one {@link Generalization}: finds the parameters, names them, and writes them into the code. */
final class Generalizer {
    private final ScriptValues script;
    private final List<ScriptInputs> examples;
    private final String holder;
    private final List<ScriptValue> literals;
    private final TextParts textParts;

    /** Values that were equal in every run are one parameter. */
    private final Map<List<JsonNode>, Parameter> parameters = new LinkedHashMap<>();

    private final Map<List<JsonNode>, String> names = new LinkedHashMap<>();

    /** @param holder the name by which the body is to read its argument */
    Generalizer(ScriptValues script, List<ScriptInputs> examples, String holder) {
        this.script = script;
        this.examples = examples;
        this.holder = holder;
        this.literals = script.all().subList(0, script.syntax().literals().size());
        this.textParts = new TextParts(literals.stream()
                .filter(literal -> differs(literal) && !isSplit(literal))
                .map(this::valuesOf)
                .filter(values -> values.stream().allMatch(value -> value.isString() || value.isNumber()))
                .toList());
    }

    Generalization generalize(List<RecordedRun.Call> calls) {
        literals.stream().filter(this::differs).forEach(this::findParameters);
        List<ObjectNode> arguments = examples.stream()
                .map(example -> example.argument().isObject()
                        ? example.argument().deepCopy().asObject()
                        : Json.object())
                .toList();
        Set<String> taken = new HashSet<>(Set.of("__proto__"));
        arguments.forEach(argument -> taken.addAll(argument.propertyNames()));
        Map<String, ObjectNode> notes = new HashMap<>();
        parameters.forEach((values, parameter) -> {
            String name = Identifiers.claim(parameter.name(calls), taken);
            names.put(values, name);
            parameter.describeIn(notes.computeIfAbsent(name, _ -> Json.object()));
            IntStream.range(0, values.size()).forEach(run -> arguments.get(run).set(name, values.get(run)));
        });

        CodeEditor body = new CodeEditor(script.code());
        ArrayNode slots = Json.array();
        literals.forEach(literal -> slots.add(write(literal, body).toJson()));
        return new Generalization(
                body.finish().strip(), List.copyOf(names.values()), List.copyOf(arguments), notes, slots);
    }

    private void findParameters(ScriptValue literal) {
        List<Piece> pieces = piecesOf(literal);
        if (pieces.isEmpty()) {
            add(meaningsOf(literal), new Parameter.Place(literal, "", ""));
        }
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i).differs()) {
                add(valuesOf(pieces.get(i)), new Parameter.Place(literal, fixed(pieces, i - 1), fixed(pieces, i + 1)));
            }
        }
    }

    private void add(List<JsonNode> values, Parameter.Place place) {
        parameters
                .computeIfAbsent(values, _ -> new Parameter(values, new ArrayList<>()))
                .places()
                .add(place);
    }

    private Slot write(ScriptValue literal, CodeEditor body) {
        if (!differs(literal)) {
            return new Slot.Constant(valuesOf(literal).getFirst());
        }
        List<Piece> pieces = piecesOf(literal);
        if (!pieces.isEmpty()) {
            return writePhrase(literal, pieces, body);
        }
        String name = nameOf(meaningsOf(literal));
        String reference = holder + "." + name;
        if (!isSplit(literal)) {
            body.putExpression(script.span(literal), reference);
            return new Slot.Whole(name);
        }
        SplitList list = literal.split().orElseThrow();
        body.putExpression(
                script.span(literal),
                list.callChars() > 0 ? reference : "%s.join(%s)".formatted(reference, Json.quote(list.joiner())));
        body.skip(list.callChars());
        return new Slot.Items(name, list.separator(), list.numbers());
    }

    private Slot writePhrase(ScriptValue literal, List<Piece> pieces, CodeEditor body) {
        List<String> texts = new ArrayList<>(List.of(""));
        List<String> used = new ArrayList<>();
        Set<String> numbers = new TreeSet<>();
        StringBuilder template = new StringBuilder();
        for (Piece piece : pieces) {
            if (piece.differs()) {
                List<JsonNode> values = valuesOf(piece);
                used.add(nameOf(values));
                if (values.getFirst().isNumber()) {
                    numbers.add(used.getLast());
                }
                texts.add("");
                template.append(CodeEditor.inTemplate(holder + "." + used.getLast()));
            } else {
                texts.add(texts.removeLast() + piece.first());
                template.append(CodeEditor.forTemplate(piece.first()));
            }
        }
        body.putTemplate(script.span(literal), template.toString());
        return new Slot.Phrase(texts, used, numbers);
    }

    /** None if the literal is a parameter as it stands. */
    private List<Piece> piecesOf(ScriptValue literal) {
        List<JsonNode> values = valuesOf(literal);
        if (isSplit(literal) || !values.stream().allMatch(JsonNode::isString)) {
            return List.of();
        }
        List<Piece> pieces = textParts.of(values.stream().map(Scalars::text).toList());
        return pieces.size() == 1 && !isNumberElsewhere(pieces.getFirst()) ? List.of() : pieces;
    }

    /** A part that was always a number is one, unless the script has it as a string of its own and never as a number. */
    private List<JsonNode> valuesOf(Piece part) {
        List<JsonNode> strings = part.versions().stream().map(Json::string).toList();
        boolean isNumber = isNumberElsewhere(part)
                || (part.versions().stream().allMatch(Scalars::isNumber)
                        && literals.stream().map(this::valuesOf).noneMatch(strings::equals));
        return isNumber ? part.versions().stream().map(Json::parse).toList() : strings;
    }

    private boolean isNumberElsewhere(Piece part) {
        return part.versions().stream().allMatch(Scalars::isNumber)
                && literals.stream()
                        .map(this::valuesOf)
                        .anyMatch(part.versions().stream().map(Json::parse).toList()::equals);
    }

    private List<JsonNode> meaningsOf(ScriptValue literal) {
        return valuesOf(literal).stream()
                .map(value -> isSplit(literal) ? literal.split().orElseThrow().items(value.stringValue()) : value)
                .toList();
    }

    private List<JsonNode> valuesOf(ScriptValue literal) {
        return examples.stream()
                .map(example -> example.literals().path(literal.index()))
                .toList();
    }

    private boolean differs(ScriptValue literal) {
        return valuesOf(literal).stream().distinct().count() > 1;
    }

    private boolean isSplit(ScriptValue literal) {
        return literal.split().isPresent() && valuesOf(literal).stream().allMatch(JsonNode::isString);
    }

    private String nameOf(List<JsonNode> values) {
        return Objects.requireNonNull(names.get(values));
    }

    private static String fixed(List<Piece> pieces, int index) {
        if (index < 0 || index == pieces.size()) {
            return "";
        }
        return pieces.get(index).differs() ? "…" : pieces.get(index).first();
    }
}
