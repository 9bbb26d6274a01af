package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A value that differed between runs, and the places where the script uses it.
 *
 * @param values what each run had
 */
record Parameter(List<JsonNode> values, List<Place> places) {
    private static final int MAX_NAME_CHARS = 40;
    private static final int MIN_NAME_CHARS = 3;
    private static final int CONTEXT_CHARS = 30;
    private static final Pattern LAST_WORD = Pattern.compile("([A-Za-z]\\w*)(\\W*)$");

    /** The texts before and after are empty where it is the whole literal. */
    record Place(ScriptValue literal, String before, String after) {
        boolean isWhole() {
            return before.isEmpty() && after.isEmpty();
        }
    }

    /** After the place that says most about it. The name comes from an agent's code, and is kept short. */
    String name(List<RecordedRun.Call> calls) {
        Optional<String> passedAs = passedAs(calls);
        String name = Stream.of(
                        wholes().map(literal -> literal.use().variable()).filter(Parameter::isTelling),
                        passedAs.stream().map(key -> values.getFirst().isArray() ? key.replaceFirst("s?$", "s") : key),
                        wholes().map(literal ->
                                bounded(literal.use().subject(), literal.use().operator())),
                        wholes().map(ScriptValue::name).filter(Parameter::isTelling),
                        places.stream().map(place -> nameBefore(place.before())),
                        places.stream().map(place -> place.literal().name()).filter(Parameter::isTelling))
                .flatMap(names -> names)
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElse(values.getFirst().isArray() ? "values" : "value");
        String start = name.substring(0, Math.min(name.length(), MAX_NAME_CHARS));
        return Identifiers.isPropertyName(start) ? start : Identifiers.clean(start);
    }

    /** Adds what a caller cannot tell from the name. It quotes only what all runs shared, and so none of the values. */
    void describeIn(ObjectNode schema) {
        if (wholes().findAny().isEmpty()) {
            schema.put(
                    "description",
                    "Goes into "
                            + places.stream()
                                    .map(place -> Json.quote(end(place.before()) + "…"
                                            + start(place.after().replaceFirst("/$", ""))))
                                    .distinct()
                                    .limit(2)
                                    .collect(joining(" and ")));
        } else {
            likeness().or(this::condition).ifPresent(text -> schema.put("description", text));
        }
        // Such a value would end the quotation, in a query for example.
        if (values.getFirst().isString()
                && places.stream().anyMatch(place -> place.before().matches("(?s).*['\"]%?"))) {
            schema.put("pattern", "^[^'\"\\\\]*$");
        }
    }

    private Optional<String> likeness() {
        if (!values.stream().allMatch(JsonNode::isString)) {
            return Optional.empty();
        }
        List<TextAlignment.Piece> pieces =
                TextAlignment.of(values.stream().map(Scalars::text).toList());
        String before = pieces.getFirst().differs() ? "" : pieces.getFirst().first();
        String after = pieces.getLast().differs() ? "" : pieces.getLast().first();
        return before.contains("/") || before.endsWith(" ") || after.startsWith(".")
                ? Optional.of("Such as " + Json.quote(start(before) + "…" + end(after)))
                : Optional.empty();
    }

    private Optional<String> condition() {
        return wholes().map(ScriptValue::use)
                .filter(use -> !use.subject().isEmpty() && use.operator().matches("[<>]=?|!="))
                .map(use -> "Tested as: %s %s this".formatted(use.subject(), use.operator()))
                .findFirst();
    }

    /** The argument of a tool that gets the value, or its items, as they are. */
    private Optional<String> passedAs(List<RecordedRun.Call> calls) {
        Set<JsonNode> own = values.stream()
                .flatMap(value ->
                        value.isArray() ? Stream.concat(Stream.of(value), value.valueStream()) : Stream.of(value))
                .collect(toSet());
        List<String> keys = calls.stream()
                .flatMap(call -> keysOf(call.arguments(), own))
                .distinct()
                .toList();
        return wholes().map(ScriptValue::name)
                .filter(keys::contains)
                .findFirst()
                .or(() ->
                        keys.stream().findFirst().filter(_ -> !values.getFirst().isNumber()));
    }

    private static Stream<String> keysOf(JsonNode node, Set<JsonNode> wanted) {
        return Stream.concat(
                node.propertyStream()
                        .filter(entry -> wanted.contains(entry.getValue()))
                        .map(Map.Entry::getKey),
                node.valueStream().flatMap(member -> keysOf(member, wanted)));
    }

    private Stream<ScriptValue> wholes() {
        return places.stream().filter(Place::isWhole).map(Place::literal);
    }

    /** Such as {@code project} after "projects/", or {@code min_total} after "total > ". */
    private static String nameBefore(String text) {
        Matcher word = LAST_WORD.matcher(end(text));
        if (!word.find()) {
            return "";
        }
        String name = Words.lowerCase(word.group(1));
        return bounded(
                word.group(2).equals("/") ? name.replaceFirst("(?<=[^su])s$", "") : name,
                word.group(2).strip());
    }

    private static String bounded(String subject, String operator) {
        String bound = operator.startsWith(">") ? "min_" : operator.startsWith("<") ? "max_" : "";
        return isTelling(subject) || (subject.length() > 1 && operator.equals("==")) ? bound + subject : "";
    }

    private static boolean isTelling(String name) {
        return name.length() >= MIN_NAME_CHARS;
    }

    private static String start(String text) {
        return Text.start(text, CONTEXT_CHARS);
    }

    private static String end(String text) {
        return text.substring(text.offsetByCodePoints(
                text.length(), -Math.min(text.codePointCount(0, text.length()), CONTEXT_CHARS)));
    }
}
