package dev.codemode.snippets.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Looks for values of a run with which another script does what that run did. Each try is a replay on the run's journal,
 * and what goes wrong in one suggests the next.
 */
final class ValueSearch {
    private static final int MAX_REPLAYS = 20;

    /** A value that is in more places than this is changed in all of them or in none. */
    private static final int MAX_PLACES_TRIED_APART = 4;

    /** Those that follow from the most calls made go first, and among them the oldest. */
    private record Try(List<Edit> edits, int progress, int number) {}

    private final ScriptValues script;
    private final String intent;
    private final RecordedRun run;
    private final boolean canWrite;
    private final ResultComparison results;
    private final ValueEdits valueEdits;
    private final Set<ScriptInputs> planned = new HashSet<>();
    private final Queue<Try> tries = new PriorityQueue<>(
            Comparator.comparingInt(Try::progress).reversed().thenComparingInt(Try::number));

    private ValueSearch(ScriptValues script, String intent, RecordedRun run, boolean canWrite) {
        this.script = script;
        this.run = run;
        this.canWrite = canWrite;
        this.intent = intent;
        this.results = new ResultComparison(script, run);
        this.valueEdits = new ValueEdits(script, run.script());
    }

    /**
     * Whether the script does what the run did.
     *
     * @param intent the script's, or empty
     * @param canWrite whether the two scripts name a tool that writes, whether or not they came to call it
     */
    static Fit fit(ScriptValues script, String intent, RecordedRun run, boolean canWrite) throws InterruptedException {
        return new ValueSearch(script, intent, run, canWrite).search();
    }

    private Fit search() throws InterruptedException {
        plan(List.of(), valueEdits.obvious(), 0);
        plan(List.of(), List.of(), 0);
        List<Replay> failed = new ArrayList<>();
        for (int replays = 0; replays < MAX_REPLAYS && !tries.isEmpty(); replays++) {
            List<Edit> edits = tries.remove().edits();
            Replay replay = replay(edits);
            Optional<Fit.Holds> found = judge(edits, replay);
            if (found.isPresent()) {
                return withoutCoincidences(edits, found.get());
            }
            failed.add(replay);
            List<List<Edit>> byCall = replay.missed()
                    .map(call -> new CallEdits(script, run).suggest(call, replay.unmade()))
                    .orElse(List.of());
            (byCall.isEmpty() ? valueEdits.likely(edits) : byCall)
                    .forEach(more -> plan(edits, more, replay.progress()));
        }
        int furthest = failed.stream().mapToInt(Replay::progress).max().orElseThrow();
        return failed.stream().filter(replay -> replay.progress() == furthest).anyMatch(Replay::wentItsOwnWay)
                ? new Fit.Differs()
                : new Fit.Unclear();
    }

    /** One value may stand in two places by chance, so each place is also left out in turn. */
    private void plan(List<Edit> made, List<Edit> more, int progress) {
        List<List<Edit>> variants = new ArrayList<>(List.of(more));
        if (more.size() > 1 && more.size() <= MAX_PLACES_TRIED_APART) {
            more.forEach(edit -> variants.add(without(more, edit)));
        }
        for (int i = 0; i < variants.size(); i++) {
            List<Edit> edits =
                    Stream.concat(made.stream(), variants.get(i).stream()).toList();
            if (planned.add(Edit.applyAll(script, edits))) {
                tries.add(new Try(edits, progress, planned.size() + (i == 0 ? 0 : MAX_REPLAYS)));
            }
        }
    }

    /** Takes back the edits that are not needed and that changed a value which only happened to be the same. */
    private Fit.Holds withoutCoincidences(List<Edit> edits, Fit.Holds found) throws InterruptedException {
        List<Edit> kept = edits;
        Fit.Holds best = found;
        for (Edit edit : edits.stream()
                .filter(each -> mayBeCoincidence(each, edits))
                .limit(MAX_PLACES_TRIED_APART)
                .toList()
                .reversed()) {
            List<Edit> fewer = without(kept, edit);
            Optional<Fit.Holds> holds =
                    fewer.stream().anyMatch(other -> other.from().equals(edit.from()))
                            ? judge(fewer, replay(fewer))
                            : Optional.empty();
            if (holds.isPresent()) {
                kept = fewer;
                best = holds.get();
            }
        }
        return best;
    }

    /** So it may if the run's script has the old value too, or if it is a count of rows here and not there. */
    private boolean mayBeCoincidence(Edit edit, List<Edit> edits) {
        boolean isLimit = edit.target().use().role() == LiteralUse.Role.LIMIT;
        return run.script().significant().stream()
                        .anyMatch(value -> value.value().equals(edit.from()))
                || edits.stream()
                        .filter(other -> other.from().equals(edit.from()))
                        .anyMatch(other -> isLimit
                                ? other.target().isCondition()
                                : edit.target().isCondition()
                                        && other.target().use().role() == LiteralUse.Role.LIMIT);
    }

    private Replay replay(List<Edit> edits) throws InterruptedException {
        ScriptInputs example = Edit.applyAll(script, edits);
        return run.replay(script.codeWith(example), example.argument());
    }

    private Optional<Fit.Holds> judge(List<Edit> edits, Replay replay) {
        // What such a script returns is only its report, and two reports need not have anything in common.
        boolean isReport = canWrite && (run.actedOnReads() || !run.wrote());
        return replay.result()
                .filter(result -> isReport ? !results.reportsConflict(result) : results.agree(result, intent))
                .map(result -> new Fit.Holds(
                        Edit.applyAll(script, edits),
                        result,
                        isReport ? run.wrote() : results.weight(result) > 0 && results.weight(run.result()) > 0));
    }

    private static List<Edit> without(List<Edit> edits, Edit dropped) {
        return edits.stream().filter(edit -> !edit.equals(dropped)).toList();
    }
}
