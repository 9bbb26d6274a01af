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
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Script;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Runs other code on the recorded answers of a run. It has no way to send a call, so no tool is ever touched. */
public record Replayer(
        Supplier<Sandbox> sandbox,
        ToolDirectory directory,
        CallResolver resolver,
        CallRecords records,
        QuestionHandler questions) {
    /** The reply to a run waits for this, and with no call or timer to wait for it needs far less. */
    private static final int TIMEOUT_MS = 3000;

    private static final Answer NOT_RECORDED =
            new Answer.Halt(new Failure(ErrorCode.INTERNAL, "The run made no such call"));

    /** What the code returns, provided that it makes just the calls that were recorded. */
    public Optional<JsonNode> resultOf(String code, JsonNode argument, Recording recording) {
        Script script = new Script(
                code,
                Json.write(argument),
                TIMEOUT_MS,
                recording.chain().origin(),
                directory.namespaces(),
                recording.events());
        List<PastCall> unrepeated = new ArrayList<>(recording.calls());
        Outcome outcome = sandbox.get().run(script, hostFor(recording.chain(), unrepeated));
        try {
            return outcome.ending() instanceof Outcome.Returned(String json) && unrepeated.isEmpty()
                    ? Optional.of(JsonTrees.parseFromScript(json))
                    : Optional.empty();
        } catch (Refusal _) {
            return Optional.empty();
        }
    }

    private Host hostFor(RunChain chain, List<PastCall> unrepeated) {
        Map<String, Answer> answersByKey = new HashMap<>();
        return new Host() {
            @Override
            public CompletableFuture<Answer> call(Call call) {
                Answer answer = take(call, unrepeated);
                answersByKey.put(call.key(), answer);
                return CompletableFuture.completedFuture(answer);
            }

            @Override
            public Answer recall(Call call) {
                return answersByKey.getOrDefault(call.key(), NOT_RECORDED);
            }

            @Override
            public Answer ask(Question question) {
                return questions.answer(
                        new QuestionHandler.Asker(chain, new RunSnippets(Map.of()), new ToolsUsed()), question);
            }
        };
    }

    /** Removes the first recorded call that is the same as this one, and returns its answer. */
    private Answer take(Call call, List<PastCall> unrepeated) {
        try {
            ResolvedCall resolved = resolver.resolve(call, _ -> 1);
            Optional<PastCall> past = unrepeated.stream()
                    .filter(made -> made.digest().equals(resolved.digest()))
                    .findFirst();
            past.ifPresent(unrepeated::remove);
            return past.map(made -> Answers.of(resolved, records.ending(made))).orElse(NOT_RECORDED);
        } catch (Refusal _) {
            return NOT_RECORDED;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return NOT_RECORDED;
        }
    }
}
