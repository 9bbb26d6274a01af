package dev.codemode.snippets.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Compares a new run with earlier ones, until three do the same and the script of one of them holds for all. */
public final class RoutineFinder {
    private final RecordedRun newest;
    private final boolean canWrite;
    private final List<RecordedRun> alike = new ArrayList<>();

    /** By the ids of the run whose script is played, and of the run on whose journal. */
    private final Map<List<String>, Fit> fits = new HashMap<>();

    /** All the runs name the same tools; {@code canWrite} is whether one of those writes. */
    public RoutineFinder(RecordedRun newest, boolean canWrite) {
        this.newest = newest;
        this.canWrite = canWrite;
    }

    /**
     * The arguments with which a snippet does all that the new run did, if there are any.
     *
     * @param script the one that the snippet was made from
     */
    public Optional<ObjectNode> argumentsFor(ScriptValues script, JsonNode slots) throws InterruptedException {
        ResultComparison results = new ResultComparison(script, newest);
        if (!(ValueSearch.fit(script, "", newest, canWrite) instanceof Fit.Holds holds)
                || !holds.telling()
                || (!canWrite && results.weight(holds.result()) < results.weight(newest.result()))
                || Leftovers.hasStatedCondition(newest, newest.script().own(), script.codeWith(holds.example()))) {
            return Optional.empty();
        }
        return Slot.argumentsFor(slots, holds.example().literals()).map(arguments -> {
            holds.example().argument().forEachEntry(arguments::putIfAbsent);
            return arguments;
        });
    }

    /** How many more runs it has to be given at the least. */
    public int runsNeeded() {
        return alike.isEmpty() ? 2 : 1;
    }

    public Optional<Routine> add(RecordedRun earlier) throws InterruptedException {
        if (!doTheSame(newest, earlier)) {
            return Optional.empty();
        }
        for (RecordedRun other : alike) {
            Optional<Routine> routine = bestVersion(List.of(earlier, other, newest));
            if (routine.isPresent()) {
                return routine;
            }
        }
        alike.add(earlier);
        return Optional.empty();
    }

    /** One script has to hold for the other's run. The reverse may be beyond telling, but must not be refuted. */
    private boolean doTheSame(RecordedRun one, RecordedRun other) throws InterruptedException {
        return !isRefuted(one, other)
                && !isRefuted(other, one)
                && Stream.of(fit(one, other), fit(other, one))
                        .anyMatch(fit -> fit instanceof Fit.Holds holds && holds.telling());
    }

    /** A script that has a word in a regular expression cannot be given another, so its failure shows nothing. */
    private boolean isRefuted(RecordedRun script, RecordedRun journal) throws InterruptedException {
        return switch (fit(script, journal)) {
            case Fit.Holds holds -> Leftovers.hasStatedCondition(script, holds.example(), journal.text());
            case Fit.Unclear _ -> false;
            case Fit.Differs _ ->
                script.script().wordsInPatterns().isEmpty()
                        || !(fit(journal, script) instanceof Fit.Holds holds)
                        || Leftovers.changedValues(journal.script(), holds.example(), true)
                                .noneMatch(script.script().wordsInPatterns()::contains);
        };
    }

    private Optional<Routine> bestVersion(List<RecordedRun> runs) throws InterruptedException {
        if (Routine.haveOneShape(runs) || isRefuted(runs.get(0), runs.get(1)) || isRefuted(runs.get(1), runs.get(0))) {
            return Optional.empty();
        }
        Optional<Routine> best = Optional.empty();
        for (RecordedRun version : runs.reversed()) {
            Optional<Routine> routine = madeFrom(version, runs);
            best = Stream.concat(best.stream(), routine.stream()).min(preference());
        }
        return best;
    }

    /** The version that finds out the most, and then the one that says it most briefly. */
    private Comparator<Routine> preference() {
        ToIntFunction<Routine> findings = routine -> canWrite
                ? 0
                : (int) new ResultComparison(routine.version().script(), newest)
                        .weight(routine.results().getLast());
        return Comparator.comparingInt(findings)
                .reversed()
                .thenComparingInt(routine ->
                        Scalars.in(routine.results().getLast()).mapToInt(_ -> 1).sum());
    }

    private Optional<Routine> madeFrom(RecordedRun version, List<RecordedRun> runs) throws InterruptedException {
        List<ScriptInputs> examples = new ArrayList<>();
        List<JsonNode> results = new ArrayList<>();
        for (RecordedRun run : runs) {
            if (!(fit(version, run) instanceof Fit.Holds holds) || Leftovers.keepsOldValue(version, holds.example())) {
                return Optional.empty();
            }
            examples.add(holds.example());
            results.add(holds.result());
        }
        return Leftovers.hasConditionOfItsOwn(version, runs, examples)
                ? Optional.empty()
                : Routine.proven(version, runs, examples, results);
    }

    private Fit fit(RecordedRun script, RecordedRun journal) throws InterruptedException {
        List<String> key = List.of(script.id(), journal.id());
        Fit fit = fits.get(key);
        if (fit == null) {
            fit = script.id().equals(journal.id())
                    ? new Fit.Holds(script.script().own(), script.result(), true)
                    : ValueSearch.fit(script.script(), script.intent(), journal, canWrite);
            fits.put(key, fit);
        }
        return fit;
    }
}
