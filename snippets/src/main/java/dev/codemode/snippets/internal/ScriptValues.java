package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A script and its argument, seen as code around a list of values that can be exchanged for others. */
public final class ScriptValues {
    private static final Pattern REGEX_LITERAL =
            Pattern.compile("(?<=[(,=:>!&|]\\s?)/(?![*/])((?:[^/\\\\\\n]|\\\\.){1,200}+)/");

    /** Where a literal is in the code. A stretch of a template literal has no quotes of its own. */
    record Span(int start, int end, boolean inTemplate) {}

    private final Syntax syntax;
    private final JsonNode argument;
    private final String code;
    private final List<Span> spans = new ArrayList<>();
    private final List<ScriptValue> values = new ArrayList<>();

    /** The argument is a missing node if there was none. */
    public ScriptValues(Syntax syntax, JsonNode argument) {
        this.syntax = syntax;
        this.argument = argument;
        StringBuilder text = new StringBuilder(syntax.fragments().getFirst());
        for (int i = 0; i < syntax.literals().size(); i++) {
            Syntax.Literal literal = syntax.literals().get(i);
            int start = text.length();
            int end = text.append(literal.text()).length();
            text.append(syntax.fragments().get(i + 1));
            boolean isWholeTemplate = literal.inTemplate() && text.charAt(start - 1) == '`' && text.charAt(end) == '`';
            spans.add(
                    isWholeTemplate ? new Span(start - 1, end + 1, false) : new Span(start, end, literal.inTemplate()));
        }
        this.code = text.toString();
        syntax.literals().forEach(this::addLiteral);
        argument.forEachEntry((name, value) ->
                values.add(new ScriptValue(values.size(), value, name, LiteralUse.ofArgument(name), Optional.empty())));
    }

    /** An array of the script's literals, in the order of its text. */
    public static JsonNode literalsOf(Syntax syntax) {
        return Json.array()
                .addAll(syntax.literals().stream()
                        .map(literal -> Json.parse(literal.json()))
                        .toList());
    }

    public Syntax syntax() {
        return syntax;
    }

    /** As JavaScript, whatever it was written in. */
    public String code() {
        return code;
    }

    /** The values that it has. */
    public ScriptInputs own() {
        return inputsOf(values.stream().map(ScriptValue::value).toList());
    }

    List<ScriptValue> all() {
        return values;
    }

    List<ScriptValue> significant() {
        return values.stream().filter(ScriptValue::isSignificant).toList();
    }

    Span span(ScriptValue literal) {
        return spans.get(literal.index());
    }

    /** Whether the text is spelt out somewhere in the code or the argument. */
    boolean mentions(String text) {
        return code.contains(text)
                || values.stream()
                        .flatMap(value -> Scalars.in(value.value()))
                        .anyMatch(value -> Scalars.text(value).contains(text));
    }

    /** The words in its regular expressions, where no other value can be put. */
    List<String> wordsInPatterns() {
        return syntax.fragments().stream()
                .flatMap(fragment -> REGEX_LITERAL.matcher(fragment).results())
                .flatMap(regex -> Words.tokens(regex.group(1).replaceAll("\\\\.", " ")).stream())
                .filter(token -> token.length() > 1)
                .distinct()
                .toList();
    }

    /** The list has a value for each of the script's own. */
    ScriptInputs inputsOf(List<JsonNode> others) {
        ObjectNode otherArgument = Json.object();
        values.subList(spans.size(), values.size())
                .forEach(property -> otherArgument.set(property.name(), others.get(property.index())));
        return new ScriptInputs(
                Json.array().addAll(others.subList(0, spans.size())), argument.isObject() ? otherArgument : argument);
    }

    /** The code, with the example's literals in place of its own. */
    String codeWith(ScriptInputs example) {
        CodeEditor editor = new CodeEditor(code);
        for (ScriptValue literal : values.subList(0, spans.size())) {
            JsonNode other = example.literals().path(literal.index());
            if (!other.equals(literal.value())) {
                editor.putValue(span(literal), other);
            }
        }
        return editor.finish();
    }

    private void addLiteral(Syntax.Literal literal) {
        Span span = spans.get(values.size());
        JsonNode value = Json.parse(literal.json());
        LiteralUse use = LiteralUse.of(code, span.start(), span.end(), value);
        Optional<SplitList> split = value.isString() && !span.inTemplate()
                ? SplitList.find(code, span.end(), use.variable())
                : Optional.empty();
        values.add(new ScriptValue(values.size(), value, literal.name(), use, split));
    }
}
