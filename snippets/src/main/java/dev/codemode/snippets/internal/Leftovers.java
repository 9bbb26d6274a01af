package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds what a script keeps of its own run when it is given another's values, and no replay happened to expose. */
final class Leftovers {
    private static final int MIN_WORD_CHARS = 3;

    private Leftovers() {}

    /** Whether a value that was changed lives on where none can be: in a regular expression, or as a field's name. */
    static boolean keepsOldValue(RecordedRun version, ScriptInputs example) {
        ScriptValues script = version.script();
        String code = String.join(" ", script.syntax().fragments());
        Set<String> inNames = Stream.concat(
                        script.wordsInPatterns().stream(),
                        keysIn(version.result()).filter(key -> Words.occurs(key, code)))
                .flatMap(name -> Words.in(name.replaceAll("(?<=[a-z])(?=[A-Z\\d])", " ")).stream())
                .collect(toSet());
        return changedValues(script, example, false)
                .filter(value -> value.length() >= MIN_WORD_CHARS || value.matches("\\d\\d"))
                .anyMatch(value -> inNames.contains(Words.lowerCase(value)) || Words.occurs("." + value, code));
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

    /** The parts of the script's strings and numbers that the example changes, as they become or as they were. */
    static Stream<String> changedValues(ScriptValues script, ScriptInputs example, boolean asTheyBecome) {
        JsonNode own = script.own().literals();
        return IntStream.range(0, own.size())
                .filter(index -> own.path(index).isValueNode())
                .mapToObj(index -> TextAlignment.of(List.of(
                        Scalars.text(own.path(index)),
                        Scalars.text(example.literals().path(index)))))
                .flatMap(List::stream)
                .filter(TextAlignment.Piece::differs)
                .map(piece -> asTheyBecome ? piece.versions().getLast() : piece.first());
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
