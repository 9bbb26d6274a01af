package dev.codemode.benchmarks.model;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.model.Conversation;
import dev.codemode.connectors.model.Turn;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Asks a model for one task in a fresh chat, and makes its calls until it replies without any, or meets a limit. */
record Agent(UserModel model, int maxRounds, long maxTokens) {
    /** The same in both modes. It says nothing of scripts or snippets: that is for the gateway to do. */
    private static final String ROLE = """
            You are the assistant of a small company. Do what the user asks, with the tools that you have. The user \
            cannot answer questions, and has agreed to the changes that they ask for. Change nothing else. \
            The company's files are in the folder\s""";

    /**
     * What happened in a chat.
     *
     * @param rounds how many answers the model gave
     * @param interruption why the model did not come to its reply
     */
    record Chat(String reply, int rounds, List<Turn.Result> calls, TokenCount tokens, Optional<String> interruption) {
        long errors() {
            return calls.stream().filter(Turn.Result::isError).count();
        }
    }

    Chat chat(String prompt, Toolbox toolbox, Path files) throws InterruptedException {
        String system = (ROLE + files + ".\n\n" + String.join("\n\n", toolbox.instructions())).strip();
        Conversation conversation = model.endpoint().converse(system, toolbox.tools());
        TokenMeter meter = new TokenMeter();
        meter.sending(system + prompt);
        toolbox.tools()
                .forEach(tool -> meter.sending(tool.name() + tool.description() + Json.write(tool.inputSchema())));

        List<Turn.Result> calls = new ArrayList<>();
        Turn turn = open(conversation, prompt);
        for (int rounds = 1; ; rounds++) {
            meter.received(turn);
            Optional<String> limit = limitMet(turn, rounds, meter.count());
            if (turn.calls().isEmpty() || limit.isPresent()) {
                return new Chat(turn.text(), rounds, calls, meter.count(), limit);
            }
            List<Turn.Result> results = new ArrayList<>();
            for (Turn.Call call : turn.calls()) {
                results.add(toolbox.call(call));
                meter.sending(results.getLast().text());
            }
            calls.addAll(results);
            try {
                turn = conversation.answer(results);
            } catch (SourceException e) {
                return new Chat("", rounds, calls, meter.count(), Optional.of(describe(e)));
            }
        }
    }

    /** A later request may fail by the model's doing, as when it has filled its context. The first cannot. */
    private Turn open(Conversation conversation, String prompt) throws InterruptedException {
        try {
            return conversation.say(prompt);
        } catch (SourceException e) {
            throw new BenchmarkException(describe(e));
        }
    }

    private Optional<String> limitMet(Turn turn, int rounds, TokenCount tokens) {
        if (turn.isCutOff()) {
            return Optional.of("an answer was cut off at codemode.model.maxTokens");
        }
        if (turn.calls().isEmpty()) {
            return Optional.empty();
        }
        if (rounds >= maxRounds) {
            return Optional.of("stopped at --max-rounds " + maxRounds);
        }
        return tokens.total() >= maxTokens ? Optional.of("stopped at --max-tokens " + maxTokens) : Optional.empty();
    }

    private String describe(SourceException failure) {
        return "the model gave no answer: " + model.secrets().redact(failure.getMessage());
    }
}
