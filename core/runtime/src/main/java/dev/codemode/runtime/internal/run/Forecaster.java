package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.Play;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plays a run's script with no write sent, to show a person all that it is about to do. */
public record Forecaster(Replayer replayer, Gate gate, SideReads sideReads) {
    /** A person, or a client with a timeout of its own, is waiting. */
    private static final int MAX_MILLIS = 20_000;

    /** What the script's own failure can be a result of, if a write gave it {@code null}. */
    private static final Set<ErrorCode> DUE_TO_NULL =
            Set.of(ErrorCode.SCRIPT_ERROR, ErrorCode.INVALID_ARGUMENTS, ErrorCode.TOOL_ERROR);

    /** How a dry run ended, and the writes that it lists. */
    record DryRun(Outcome outcome, Forecast forecast) {}

    private record Played(Outcome outcome, Forecast forecast) {}

    Forecast lookAhead(Scenario scenario, RunCalls run) throws InterruptedException {
        return play(scenario, run).forecast();
    }

    /**
     * In a dry run a write gives {@code null}, which hides the writes that depend on its result. So the script is played
     * once more, with placeholders. A dry run that has succeeded keeps its result.
     */
    DryRun complete(Scenario scenario, RunCalls run, Outcome onNulls) throws InterruptedException {
        List<ResolvedCall> held = run.held();
        Forecast plain = new Forecast(
                IntStream.range(0, held.size())
                        .mapToObj(i -> ForeseenCall.of(i + 1, held.get(i), false))
                        .toList(),
                "");
        if (onNulls.ending() instanceof Outcome.Failed failed
                && !DUE_TO_NULL.contains(failed.failure().code())) {
            return new DryRun(onNulls, plain);
        }
        Played played = play(scenario, run);
        boolean hasEnded = played.forecast().cutShort().isEmpty();
        if (!hasEnded && played.forecast().calls().size() < held.size()) {
            return new DryRun(
                    onNulls, new Forecast(plain.calls(), played.forecast().cutShort()));
        }
        return new DryRun(onNulls.ending() instanceof Outcome.Returned ? onNulls : played.outcome(), played.forecast());
    }

    private Played play(Scenario scenario, RunCalls run) throws InterruptedException {
        Set<String> held = run.held().stream().map(write -> write.call().key()).collect(Collectors.toSet());
        Play play = new Play(
                gate,
                run.before(),
                run.writesOnOldData(),
                readsOf(run),
                call -> held.contains(call.call().key())
                        ? Optional.empty()
                        : run.answers().find(call.call()));
        Outcome outcome = replayer.play(scenario.after(run.precedent()).within(MAX_MILLIS), play::answer);
        return new Played(outcome, new Forecast(List.copyOf(play.foreseen()), whyCutShort(outcome)));
    }

    /** A read gets what it would get in the real run. */
    private Play.Reads readsOf(RunCalls run) {
        return new Play.Reads() {
            @Override
            public Optional<CallRecords.Ending> atHand(ResolvedCall read, Optional<PastCall> recorded) {
                return recorded.flatMap(past -> run.reads().keeps(past)
                        ? Optional.of(gate.records().ending(past))
                        : run.reads().replacementOf(past));
            }

            @Override
            public CallRecords.Ending make(ResolvedCall read) throws InterruptedException {
                return sideReads.read(run, read, CallState.PREVIEW);
            }
        };
    }

    private static String whyCutShort(Outcome outcome) {
        if (!(outcome.ending() instanceof Outcome.Failed(Failure failure, var _))) {
            return "";
        }
        String why = failure.code() == ErrorCode.TIMEOUT
                ? "it took too long"
                : Text.start(failure.message().replaceFirst("^Error: ", "").replaceAll("\\s+", " "), 300);
        return "The look-ahead was cut short%s: %s. There may be more writes."
                .formatted(failure.line() > 0 ? " at line " + failure.line() : "", why);
    }
}
