package dev.codemode.runtime.internal.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Counterparts;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.Placeholders;
import dev.codemode.runtime.internal.calls.Play;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Predicate;

/** Plays a resumed script on one mix of old and fresh answers after another, within one budget of time. */
final class RereadTrials {
    private static final Duration BUDGET = Duration.ofSeconds(20);
    private static final Answer FAR_ENOUGH =
            new Answer.Halt(new Failure(ErrorCode.SCRIPT_ERROR, "all made writes have been seen"));

    /** One play, and whether the script was seen to its end. */
    record Trial(Play play, boolean hasEnded) {
        /** Whether there may be writes that it did not show. */
        boolean isCutShort() {
            return !hasEnded && !play.foreseen().isEmpty();
        }

        /** The writes that it would send, in a form that another trial's can be compared with. */
        List<String> newWrites(Predicate<ForeseenCall> wanted) {
            return play.foreseen().stream()
                    .filter(ForeseenCall::writes)
                    .filter(wanted)
                    .map(call -> call.exactTool()
                            + Placeholders.withoutNumbers(Json.write(JsonTrees.sorted(call.arguments()))))
                    .sorted()
                    .toList();
        }
    }

    /** The answer for a recorded read, or nothing to have it made again. */
    interface Mix extends Function<PastCall, Optional<CallRecords.Ending>> {}

    /** Whether all is well if these reads get their fresh answers. */
    interface Test {
        boolean passes(Set<PastCall> fresh) throws InterruptedException;
    }

    private final Replayer replayer;
    private final Gate gate;
    private final SideReads sideReads;
    private final Scenario scenario;
    private final RunCalls run;
    private final int timeoutMs;
    private long deadline = System.nanoTime() + BUDGET.toNanos();

    RereadTrials(Replayer replayer, Gate gate, SideReads sideReads, Scenario scenario, RunCalls run) {
        this.replayer = replayer;
        this.gate = gate;
        this.sideReads = sideReads;
        this.scenario = scenario.within(Math.toIntExact(BUDGET.toMillis()));
        this.run = run;
        this.timeoutMs = scenario.timeoutMs();
    }

    /** Stops as soon as the script has come to all the made writes. */
    Trial upToMadeWrites(Mix mix) throws InterruptedException {
        Play play = newPlay(mix, List.of());
        return finish(
                play,
                (call, executor) -> play.unmatchedEffects().isEmpty()
                        ? CompletableFuture.completedFuture(FAR_ENOUGH)
                        : play.answer(call, executor));
    }

    /** Made writes whose arguments have changed are recognised by their counterparts among those on the old data. */
    Trial whole(Mix mix, List<Counterparts.Write> onOldData) throws InterruptedException {
        Play play = newPlay(mix, onOldData);
        return finish(play, play::answer);
    }

    /** Makes the reads again, within the run's timeout. The time for the trials starts after that. */
    void makeAll(List<Play.Read> reads) throws Refusal, InterruptedException {
        try (ExecutorService thread = Executors.newVirtualThreadPerTaskExecutor()) {
            Callable<Integer> all = () -> {
                for (Play.Read read : reads) {
                    var _ = fresh(read.call());
                }
                return reads.size();
            };
            if (thread.invokeAll(List.of(all), timeoutMs, MILLISECONDS)
                    .getFirst()
                    .isCancelled()) {
                throw new Refusal(
                        ErrorCode.TIMEOUT,
                        "Making the earlier reads again took over %d ms (limits.timeoutMs). Nothing was written."
                                .formatted(timeoutMs),
                        "Resume with a higher timeout_ms.");
            }
        }
        deadline = System.nanoTime() + BUDGET.toNanos();
    }

    boolean isOutOfTime() {
        return deadline - System.nanoTime() <= 0;
    }

    /** What the read gives now. It is made once, however many trials ask. */
    CallRecords.Ending fresh(ResolvedCall read) throws InterruptedException {
        Optional<CallRecords.Ending> known = run.reads().remembered(read);
        if (known.isPresent()) {
            return known.get();
        }
        CallRecords.Ending ending = sideReads.read(run, read, CallState.CHECKED);
        run.reads().remember(read, ending);
        return ending;
    }

    /** As many of the reads as pass the test together, found by halving. Those that there is no time for do not pass. */
    Set<PastCall> passing(List<PastCall> reads, Test test) throws InterruptedException {
        Set<PastCall> passed = new HashSet<>();
        Deque<List<PastCall>> groups = new ArrayDeque<>(reads.isEmpty() ? List.of() : List.of(reads));
        while (!groups.isEmpty() && !isOutOfTime()) {
            List<PastCall> group = groups.pop();
            Set<PastCall> together = new HashSet<>(passed);
            together.addAll(group);
            if (test.passes(together)) {
                passed = together;
            } else if (group.size() > 1) {
                groups.push(group.subList(group.size() / 2, group.size()));
                groups.push(group.subList(0, group.size() / 2));
            }
        }
        return passed;
    }

    private Trial finish(Play play, Replayer.Source source) throws InterruptedException {
        return new Trial(play, replayer.play(scenario, source).ending() instanceof Outcome.Returned);
    }

    private Play newPlay(Mix mix, List<Counterparts.Write> onOldData) {
        Play.Reads reads = new Play.Reads() {
            @Override
            public Optional<CallRecords.Ending> atHand(ResolvedCall read, Optional<PastCall> recorded) {
                return recorded.flatMap(mix).or(() -> run.reads().remembered(read));
            }

            @Override
            public CallRecords.Ending make(ResolvedCall read) throws InterruptedException {
                return fresh(read);
            }
        };
        return new Play(gate, run.before(), onOldData, reads, _ -> Optional.empty());
    }
}
