package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.calls.Counterparts;
import dev.codemode.runtime.internal.calls.Play;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Sorts the recorded reads of a resumed script by what has become of them, and tells the run which answer each is to get.
 * Only the reads that come before a made or a promised write are looked at. The others are simply made again.
 */
final class ChangedReads {
    private final RereadTrials trials;
    private final CallRecords records;
    private final RunCalls run;
    private final Promises promises;

    /** Those that keep their recorded answers, whatever else is tried. */
    private final Set<PastCall> explained = new HashSet<>();

    /** Those that someone else has changed, with what they give now. */
    private final Map<PastCall, CallRecords.Ending> changed = new LinkedHashMap<>();

    private final Map<PastCall, OwnChanges.Write> ownWrites = new HashMap<>();

    ChangedReads(RereadTrials trials, CallRecords records, RunCalls run, Promises promises) {
        this.trials = trials;
        this.records = records;
        this.run = run;
        this.promises = promises;
    }

    /**
     * Returns the stale reads: those that have changed, and on which writes that are yet to be sent rest together with
     * made or promised ones. Unless {@code reread} is set, the run is left with their old answers.
     */
    List<Play.Read> sort(boolean reread) throws Refusal, InterruptedException {
        RereadTrials.Mix allOld = past -> Optional.of(records.ending(past));
        RereadTrials.Trial base = promises.areNone() ? trials.upToMadeWrites(allOld) : trials.whole(allOld, List.of());
        List<Counterparts.Write> writes = base.play().writes();
        int madeEnd = IntStream.range(0, writes.size())
                .filter(i -> writes.get(i).made().isPresent())
                .map(i -> i + 1)
                .max()
                .orElse(0);
        boolean hasPromises = promises.areMadeIn(base);
        List<Play.Read> reads = base.play().recordedReads().stream()
                .filter(read -> hasPromises || read.writesBefore() < madeEnd)
                .toList();
        trials.makeAll(reads);
        for (Play.Read read : reads) {
            compare(read, writes.subList(0, read.writesBefore()), read.writesBefore() < madeEnd);
        }

        Set<PastCall> beforeMade = reads.stream()
                .filter(read -> read.writesBefore() < madeEnd)
                .map(Play.Read::past)
                .collect(Collectors.toSet());
        Set<PastCall> pinned = neededByMadeWrites(
                changed.keySet().stream().filter(beforeMade::contains).toList(), base);
        Set<PastCall> old = new HashSet<>(pinned);
        Set<PastCall> stale = new HashSet<>();
        if (hasPromises) {
            List<PastCall> others = changed.keySet().stream()
                    .filter(read -> !pinned.contains(read))
                    .toList();
            stale.addAll(failing(
                    others,
                    fresh ->
                            promises.areKept(base, trials.whole(oldFor(without(changed.keySet(), fresh)), List.of()))));
            old.addAll(stale);
        }
        if (!pinned.isEmpty()) {
            RereadTrials.Trial onOld = trials.whole(oldFor(old), List.of());
            if (reread) {
                run.supersede(onOld.play().writes());
            } else {
                stale.addAll(neededByNewWrites(
                        changed.keySet().stream().filter(pinned::contains).toList(), old, onOld));
            }
        }
        changed.forEach((read, fresh) -> {
            if (old.contains(read) && !reread) {
                run.reads().keep(read);
            } else if (beforeMade.contains(read)) {
                run.reads().replace(read, fresh);
            }
        });
        return reads.stream().filter(read -> stale.contains(read.past())).toList();
    }

    private void compare(Play.Read read, List<Counterparts.Write> writesBefore, boolean isBeforeMadeWrite)
            throws InterruptedException {
        CallRecords.Ending fresh = trials.fresh(read.call());
        JsonNode before = valueOf(read.call(), records.ending(read.past())).orElseGet(MissingNode::getInstance);
        Optional<JsonNode> now = valueOf(read.call(), fresh);
        if (now.equals(Optional.of(before))) {
            if (isBeforeMadeWrite && showsHeaders(read.call(), fresh)) {
                // Headers differ on every answer, and a made write may rest on one, such as an ETag.
                explained.add(read.past());
                run.reads().keep(read.past());
            } else if (isBeforeMadeWrite) {
                run.reads().replace(read.past(), fresh);
            }
        } else if (fresh instanceof CallRecords.Ending.Answered
                && ownChangesSince(read, writesBefore).explain(read.call().arguments(), before, now)) {
            // The script read this before it wrote, and must not see its own writes as the data that it started from.
            explained.add(read.past());
            run.reads().keep(read.past());
        } else {
            changed.put(read.past(), fresh);
        }
    }

    /**
     * A made write rests on a read if it comes out differently on the fresh answer, or on a distorted one. The second
     * finds a read of which only another part has changed.
     */
    private Set<PastCall> neededByMadeWrites(List<PastCall> reads, RereadTrials.Trial base)
            throws InterruptedException {
        List<PastCall> unmatched = base.play().unmatchedEffects();
        Set<PastCall> needed = failing(
                reads,
                fresh -> unmatched.containsAll(trials.upToMadeWrites(recordedBut(fresh, changed::get))
                        .play()
                        .unmatchedEffects()));
        List<PastCall> others =
                reads.stream().filter(read -> !needed.contains(read)).toList();
        for (PastCall read : failing(
                others,
                distorted -> unmatched.containsAll(distort(distorted).play().unmatchedEffects()))) {
            if (trials.isOutOfTime() || writesOtherwiseIfDistorted(read, base)) {
                needed.add(read);
            }
        }
        return needed;
    }

    /** A script that just fails on the distorted answer, with no other write for the made one, has shown nothing. */
    private boolean writesOtherwiseIfDistorted(PastCall read, RereadTrials.Trial base) throws InterruptedException {
        RereadTrials.Trial trial = distort(Set.of(read));
        return !base.play().unmatchedEffects().containsAll(trial.play().unmatchedEffects())
                && (trial.hasEnded() || !base.newWrites(_ -> true).containsAll(trial.newWrites(_ -> true)));
    }

    /** If the script cannot be seen to its end, any of them may be. */
    private Set<PastCall> neededByNewWrites(List<PastCall> pinned, Set<PastCall> old, RereadTrials.Trial onOld)
            throws InterruptedException {
        List<String> expected = onOld.newWrites(_ -> true);
        return onOld.isCutShort()
                ? Set.copyOf(pinned)
                : failing(
                        pinned,
                        fresh -> trials.whole(
                                        oldFor(without(old, fresh)),
                                        onOld.play().writes())
                                .newWrites(_ -> true)
                                .equals(expected));
    }

    private RereadTrials.Trial distort(Set<PastCall> reads) throws InterruptedException {
        return trials.upToMadeWrites(recordedBut(
                reads,
                read -> records.ending(read) instanceof CallRecords.Ending.Answered(ToolResult result)
                        ? new CallRecords.Ending.Answered(Distortion.of(result))
                        : records.ending(read)));
    }

    private Set<PastCall> failing(List<PastCall> reads, RereadTrials.Test test) throws InterruptedException {
        return without(reads, trials.passing(reads, test));
    }

    private RereadTrials.Mix recordedBut(Set<PastCall> reads, Function<PastCall, CallRecords.@Nullable Ending> other) {
        return past -> Optional.ofNullable(reads.contains(past) ? other.apply(past) : records.ending(past));
    }

    /** As in the real run, all other reads are fresh. */
    private RereadTrials.Mix oldFor(Set<PastCall> reads) {
        return past ->
                reads.contains(past) || explained.contains(past) ? Optional.of(records.ending(past)) : Optional.empty();
    }

    /** A write that the script makes before a read explains nothing, even if a look-ahead made the read first. */
    private OwnChanges ownChangesSince(Play.Read read, List<Counterparts.Write> writesBefore) {
        Set<PastCall> earlier =
                writesBefore.stream().flatMap(write -> write.made().stream()).collect(Collectors.toSet());
        String server = read.call().tool().server().exact() + ".";
        return new OwnChanges(run.before().calls().stream()
                .dropWhile(call -> !call.equals(read.past()))
                .filter(call -> call.isEffect()
                        && !earlier.contains(call)
                        && call.exactTool().startsWith(server))
                .map(write -> ownWrites.computeIfAbsent(
                        write,
                        _ -> new OwnChanges.Write(
                                write.exactTool().substring(server.length()),
                                records.arguments(write),
                                resultOf(write))))
                .toList());
    }

    private JsonNode resultOf(PastCall write) {
        return write.state() == CallState.DONE
                        && records.ending(write) instanceof CallRecords.Ending.Answered(ToolResult result)
                ? result.structured().orElseGet(() -> Json.parseOrString(result.text()))
                : MissingNode.getInstance();
    }

    private static boolean showsHeaders(ResolvedCall read, CallRecords.Ending ending) {
        return read.call().raw()
                && ending instanceof CallRecords.Ending.Answered(ToolResult result)
                && result.raw().has("headers");
    }

    /** Nothing if the read failed. */
    private static Optional<JsonNode> valueOf(ResolvedCall read, CallRecords.Ending ending) {
        return ending instanceof CallRecords.Ending.Answered(ToolResult result) && !result.isError()
                ? Optional.of(Json.parse(result.valueJson(read.tool().tool())))
                : Optional.empty();
    }

    private static Set<PastCall> without(Collection<PastCall> all, Set<PastCall> taken) {
        return all.stream().filter(read -> !taken.contains(read)).collect(Collectors.toCollection(HashSet::new));
    }
}
