package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.time.Month;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds what a script keeps of its own run when it is given another's values, and no replay happened to expose. */
final class Leftovers {
    private static final int MIN_WORD_CHARS = 3;
    private static final Pattern MONTH = Pattern.compile("\\d{4}-(0[1-9]|1[0-2])");

    private Leftovers() {}

    /** Whether a value that was changed lives on where none can be: in a regular expression, or as a field's name. */
    static boolean keepsOldValue(RecordedRun version, ScriptInputs example) {
        ScriptValues script = version.script();
        String code = String.join(" ", script.syntax().fragments());
        Set<String> inKeys = keysIn(version.result())
                .filter(key -> Words.occurs(key, code))
                .flatMap(key -> Words.in(key.replaceAll("(?<=[a-z])(?=[A-Z\\d])", " ")).stream())
                .collect(toSet());
        return changedValues(script, example, false)
                .anyMatch(value -> spellings(value).anyMatch(inKeys::contains)
                        || script.wordsInPatterns().contains(value)
                        || (value.length() >= MIN_WORD_CHARS && Words.occurs("." + value, code)));
    }

    /** A field for 2026-01 may be named {@code jan}. */
    private static Stream<String> spellings(String value) {
        return Stream.concat(
                Stream.of(Words.lowerCase(value)),
                MONTH.matcher(value)
                        .results()
                        .map(date -> Words.lowerCase(
                                Month.of(Integer.parseInt(date.group(1))).name()))
                        .flatMap(month -> Stream.of(month, month.substring(0, 3))));
    }

    /** Whether the script tests for a value that its author named in the intent, and that the other text knows nothing of. */
    static boolean hasStatedCondition(RecordedRun version, ScriptInputs example, String other) {
        Set<String> stated = Words.in(version.intent());
        return unchangedConditions(version, List.of(example))
                .anyMatch(words -> stated.containsAll(words) && !areIn(words, other));
    }

    /** Whether the script tests for a value that neither of the other runs knows of. It may only have been idle so far. */
    static boolean hasConditionOfItsOwn(RecordedRun version, List<RecordedRun> runs, List<ScriptInputs> examples) {
        return unchangedConditions(version, examples)
                .anyMatch(words -> runs.stream()
                        .filter(run -> !run.id().equals(version.id()))
                        .noneMatch(run -> areIn(words, run.text())));
    }

    /** The words and numbers in the script's literals that the example changes, as they become or as they were. */
    static Stream<String> changedValues(ScriptValues script, ScriptInputs example, boolean asTheyBecome) {
        JsonNode own = script.own().literals();
        return IntStream.range(0, own.size())
                .filter(index -> !own.path(index).equals(example.literals().path(index)))
                .mapToObj(index -> TextAlignment.of(Stream.of(own, example.literals())
                        .map(literals -> Scalars.in(literals.path(index))
                                .map(Scalars::text)
                                .collect(joining(" ")))
                        .toList()))
                .flatMap(List::stream)
                .filter(TextAlignment.Piece::differs)
                .flatMap(piece -> Words.tokens(asTheyBecome ? piece.versions().getLast() : piece.first()).stream())
                .filter(Words::isWord);
    }

    /** The words of each. A comparison with 0, 1 or a constant of the language is only a guard. */
    private static Stream<Set<String>> unchangedConditions(RecordedRun version, List<ScriptInputs> examples) {
        return version.script().all().stream()
                .filter(value -> value.isCondition()
                        && examples.stream()
                                .allMatch(example ->
                                        example.literals().path(value.index()).equals(value.value())))
                .map(value -> Scalars.text(value.value()))
                .filter(text -> !text.matches("-?[01]|true|false|null"))
                .map(Words::in);
    }

    /** An escape such as {@code \\b} in a regular expression is no part of the word beside it. */
    private static boolean areIn(Set<String> words, String text) {
        return Words.in(text.replaceAll("\\\\[a-z]", " ")).containsAll(words);
    }

    private static Stream<String> keysIn(JsonNode value) {
        return Stream.concat(value.propertyNames().stream(), value.valueStream().flatMap(Leftovers::keysIn))
                .distinct();
    }
}
