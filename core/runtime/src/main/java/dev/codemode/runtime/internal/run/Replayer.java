package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Answers;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.ToolsUsed;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.Recording;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/**
 * Runs a script again on other answers: recorded ones, fresh ones or placeholders. It sends nothing itself. The script's
 * timers do not wait, and its clock moves only by their delays.
 */
public record Replayer(
        Supplier<Sandbox> sandbox,
        ToolDirectory directory,
        CallResolver resolver,
        CallRecords records,
        QuestionHandler questions) {
    /** The reply to a run waits for this, and with no call or timer to wait for it needs far less. */
    private static final int RECORDED_TIMEOUT_MS = 3000;

    private static final Answer NOT_RECORDED =
            new Answer.Halt(new Failure(ErrorCode.INTERNAL, "The run made no such call"));

    /** Is given the calls one at a time, in order. What takes time goes on the executor. */
    interface Source {
        CompletableFuture<Answer> answer(ResolvedCall call, Executor executor) throws Refusal;
    }

    /** What the code returns, provided that it makes just the calls that were recorded. */
    public Optional<JsonNode> resultOf(String code, JsonNode argument, Recording recording)
            throws InterruptedException {
        List<PastCall> unrepeated = new ArrayList<>(recording.calls());
        return resultOf(code, argument, recording, call -> take(call, unrepeated))
                .filter(_ -> unrepeated.isEmpty());
    }

    /**
     * What the code returns when it starts as the recorded run did, or nothing if it fails.
     *
     * @param answers picks the recorded call whose answer a call gets; without one, the script stops
     */
    public Optional<JsonNode> resultOf(
            String code, JsonNode argument, Recording recording, Function<ResolvedCall, Optional<PastCall>> answers)
            throws InterruptedException {
        Scenario scenario = new Scenario(
                recording.chain(),
                code,
                argument.isMissingNode() ? "" : Json.write(argument),
                recording.events(),
                new RunSnippets(Map.of()),
                RECORDED_TIMEOUT_MS);
        Source recorded = (call, _) -> CompletableFuture.completedFuture(answers.apply(call)
                .map(past -> Answers.of(call, records.ending(past)))
                .orElse(NOT_RECORDED));
        try {
            return play(scenario, recorded).ending() instanceof Outcome.Returned(String json)
                    ? Optional.of(JsonTrees.parseFromScript(json))
                    : Optional.empty();
        } catch (Refusal _) {
            return Optional.empty();
        }
    }

    /** When this returns, the source is no longer in use. */
    Outcome play(Scenario scenario, Source source) throws InterruptedException {
        return play(scenario, source, (_, answer) -> answer);
    }

    /** @param amend is given each of the script's questions with its answer, and says what the script is told */
    Outcome play(Scenario scenario, Source source, BiFunction<Question, Answer, Answer> amend)
            throws InterruptedException {
        Outcome outcome;
        try (ReplayHost host = new ReplayHost(
                resolver,
                source,
                question -> amend.apply(
                        question,
                        questions.answer(
                                new QuestionHandler.Asker(scenario.chain(), scenario.snippets(), new ToolsUsed()),
                                question)))) {
            outcome = sandbox.get().run(scenario.script(directory), host);
        }
        if (outcome.ending() instanceof Outcome.Failed failed
                && failed.failure().code() == ErrorCode.CANCELLED) {
            throw new InterruptedException();
        }
        return outcome;
    }

    /** Removes the first recorded call that is the same as this one, and returns it. */
    private static Optional<PastCall> take(ResolvedCall call, List<PastCall> unrepeated) {
        Optional<PastCall> past = unrepeated.stream()
                .filter(made -> made.digest().equals(call.digest()))
                .findFirst();
        past.ifPresent(unrepeated::remove);
        return past;
    }
}
