package dev.codemode.connectors.config;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import tools.jackson.core.JsonPointer;

/** Collects the problems and warnings of one configuration, and reports them in the order of its lines. */
final class Diagnostics {
    private record Diagnostic(int line, String text) {}

    private final ToIntFunction<JsonPointer> lineOf;
    private final Set<Diagnostic> problems = new LinkedHashSet<>();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    private final Set<Diagnostic> mistakes = new LinkedHashSet<>();
    private final Set<Diagnostic> notes = new LinkedHashSet<>();

    Diagnostics(ToIntFunction<JsonPointer> lineOf) {
        this.lineOf = lineOf;
    }

    void addProblem(JsonPointer place, String text) {
        problems.add(new Diagnostic(nearestLine(place), text));
    }

    void addWarning(JsonPointer place, String text) {
        warnings.add(new Diagnostic(nearestLine(place), text));
    }

    void addMistake(JsonPointer place, String text) {
        addWarning(place, text);
        mistakes.add(new Diagnostic(nearestLine(place), text));
    }

    void countMistakesAsProblems() {
        problems.addAll(mistakes);
    }

    void addNote(JsonPointer place, String text) {
        notes.add(new Diagnostic(nearestLine(place), text));
    }

    List<String> warningsAndNotes() {
        Set<Diagnostic> all = new LinkedHashSet<>(warnings);
        all.addAll(notes);
        return inOrder(all);
    }

    List<String> finish(String origin) {
        if (!problems.isEmpty()) {
            throw new ConfigException(origin, inOrder(problems));
        }
        return inOrder(warnings);
    }

    /** What is missing is reported where it should have been. */
    private int nearestLine(JsonPointer place) {
        int line = lineOf.applyAsInt(place);
        return line > 0 || place.matches() ? line : nearestLine(place.head());
    }

    private static List<String> inOrder(Set<Diagnostic> diagnostics) {
        return diagnostics.stream()
                .sorted(Comparator.comparingInt(Diagnostic::line))
                .map(diagnostic ->
                        (diagnostic.line() > 0 ? "line " + diagnostic.line() + ": " : "") + diagnostic.text())
                .toList();
    }
}
