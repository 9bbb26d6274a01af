package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Tells a script that misread a result what the result's type is. Watching every read would slow all scripts down, so
 * one that has failed is played again on the same answers, and only then are its reads watched.
 */
public record ShapeHints(Replayer replayer) {
    /** The reply waits for this. A script that computes for longer gets no hint. */
    private static final int MAX_MILLIS = 3000;

    /** The script fails before its turn comes, and without it the replay would wait for the call until its timeout. */
    private static final Answer NEVER_ANSWERED =
            new Answer.Rejection(new Failure(ErrorCode.CANCELLED, "The call was never answered"));

    Outcome addTo(Outcome outcome, Scenario scenario, RunCalls run) {
        if (!(outcome.ending() instanceof Outcome.Failed(Failure failure, String missingCallee))
                || (run.toolsUsed().calls() == 0 && !run.toolsUsed().readHistory())) {
            return outcome;
        }
        return ShapeError.of(failure, scenario.code())
                .flatMap(error -> playAgain(scenario, run)
                        .filter(again -> again.code() == failure.code() && again.line() == failure.line())
                        .map(again -> error.hint(JsonTrees.parseOrMissing(again.dataJson()))))
                .map(hint -> new Outcome(
                        new Outcome.Failed(failure.withHint(hint), missingCallee),
                        outcome.logs(),
                        outcome.warnings(),
                        outcome.syntax(),
                        outcome.snippetUses()))
                .orElse(outcome);
    }

    private Optional<Failure> playAgain(Scenario scenario, RunCalls run) {
        try {
            Outcome again = replayer.play(
                    scenario.after(run.precedent()).within(MAX_MILLIS),
                    (call, _) -> answerAgain(call, run),
                    (question, answer) -> question instanceof Question.Result(int index)
                            ? watched("$results[" + index + "]", answer)
                            : answer);
            return again.ending() instanceof Outcome.Failed failed ? Optional.of(failed.failure()) : Optional.empty();
        } catch (InterruptedException _) {
            // The script has ended with an error of its own, and a cancellation now only spares it the hint.
            return Optional.empty();
        }
    }

    private static CompletableFuture<Answer> answerAgain(ResolvedCall call, RunCalls run) {
        String source = call.tool().path() + (call.call().raw() ? ".raw" : "");
        return run.answers()
                .find(call.call())
                .filter(CompletableFuture::isDone)
                .orElseGet(() -> CompletableFuture.completedFuture(NEVER_ANSWERED))
                .thenApply(answer -> watched(source, answer));
    }

    private static Answer watched(String source, Answer answer) {
        return answer instanceof Answer.Value(String json) ? Answer.watched(source, json) : answer;
    }
}
