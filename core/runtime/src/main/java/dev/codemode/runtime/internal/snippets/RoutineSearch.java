package dev.codemode.runtime.internal.snippets;

import dev.codemode.snippets.internal.RecordedRun;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.snippets.internal.Routine;
import dev.codemode.snippets.internal.RoutineFinder;
import dev.codemode.snippets.internal.RunLikeness;
import dev.codemode.store.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/** Compares a run with the routines that are snippets already, and with earlier runs. It sends no call. */
public record RoutineSearch(
        Database database, RunLoader loader, RoutineSaver saver, SnippetPointers pointers, String owner) {
    /** However long the journal is, a search reads only so many rows, and replays only so many runs. */
    private static final int RANKED_RUNS = 200;

    private static final int REPLAYED_RUNS = 6;
    private static final int REPLAYED_ROUTINES = 8;

    /** For a run whose script may be spelt unlike any other. */
    Finding byBehaviour(Repetition newest) throws InterruptedException {
        List<RepetitionLog.Known> routines = read(log -> log.routines(newest.traits(), REPLAYED_ROUTINES));
        List<RepetitionLog.Seen> likely = likelyRuns(newest);
        Optional<RecordedRun> run = routines.isEmpty() && likely.isEmpty() ? Optional.empty() : loader.load(newest);
        if (run.isEmpty()) {
            return new Finding.Nothing();
        }
        RoutineFinder finder = new RoutineFinder(run.get(), newest.tools().canWrite());
        Optional<Finding> known = pointerTo(routines, finder, newest);
        if (known.isPresent()) {
            return known.get();
        }
        for (int i = 0; likely.size() - i >= finder.runsNeeded(); i++) {
            Optional<RecordedRun> earlier =
                    loader.load(likely.get(i).run(), likely.get(i).resultDigest(), newest.tools());
            Optional<Routine> routine = earlier.isEmpty() ? Optional.empty() : finder.add(earlier.get());
            if (routine.isPresent()) {
                return saver.save(routine.get(), newest);
            }
        }
        return new Finding.Nothing();
    }

    /** For a run whose shape the earlier ones had too. They are given oldest first. */
    Finding byShape(Repetition newest, List<RepetitionLog.Success> earlier) throws InterruptedException {
        List<RecordedRun> runs = new ArrayList<>();
        for (RepetitionLog.Success seen : earlier) {
            loader.load(seen.run(), seen.resultDigest(), newest.tools()).ifPresent(runs::add);
        }
        loader.load(newest).ifPresent(runs::add);
        Finding finding = new Finding.Nothing();
        if (runs.size() == Routine.RUNS) {
            Optional<Finding> known = pointerTo(
                    read(log -> log.routines(newest.traits(), REPLAYED_ROUTINES)),
                    new RoutineFinder(runs.getLast(), newest.tools().canWrite()),
                    newest);
            finding = known.isPresent()
                    ? known.get()
                    : Routine.ofOneShape(runs)
                            .map(routine -> saver.save(routine, newest))
                            .orElse(finding);
        }
        // Trying again with each further run would cost each of them several replays.
        database.send(sql ->
                new RepetitionLog(sql, owner).forget(newest.success().syntax().shape()));
        return finding;
    }

    /** A run that a snippet could have made does not count towards another, even if that snippet has been removed. */
    private Optional<Finding> pointerTo(List<RepetitionLog.Known> routines, RoutineFinder finder, Repetition newest)
            throws InterruptedException {
        for (RepetitionLog.Known routine : routines) {
            Optional<ObjectNode> arguments = finder.argumentsFor(
                    loader.parse(routine.code(), newest.success().argument()),
                    routine.snippet().slots());
            if (arguments.isPresent()) {
                database.send(sql ->
                        new RepetitionLog(sql, owner).forgetRun(newest.success().run()));
                return Optional.of(pointers.to(routine.snippet().key(), arguments));
            }
        }
        return Optional.empty();
    }

    /** None if all have this run's shape, since that alone decides about those. */
    private List<RepetitionLog.Seen> likelyRuns(Repetition newest) {
        List<RepetitionLog.Seen> earlier = read(log -> log.alike(newest.traits(), RANKED_RUNS)).stream()
                .filter(seen -> !seen.run().equals(newest.success().run()))
                .toList();
        String shape = newest.success().syntax().shape();
        return earlier.stream().allMatch(seen -> seen.shape().equals(shape))
                ? List.of()
                : RunLikeness.rank(newest.traits().words(), earlier).stream()
                        .limit(REPLAYED_RUNS)
                        .toList();
    }

    private <T> T read(Function<RepetitionLog, T> question) {
        return database.peek(sql -> question.apply(new RepetitionLog(sql, owner)));
    }
}
