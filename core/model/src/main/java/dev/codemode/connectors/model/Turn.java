package dev.codemode.connectors.model;

import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * One answer of a model in a {@link Conversation}.
 *
 * @param usage there if the provider gave it
 * @param isCutOff whether the answer met its limit of tokens, so that its text or its last call may be incomplete
 */
public record Turn(String text, List<Call> calls, Optional<Usage> usage, boolean isCutOff) {
    public Turn {
        calls = List.copyOf(calls);
    }

    /** A call of a tool. Arguments that the model did not write as a JSON object or array are a string. */
    public record Call(String id, String name, JsonNode arguments) {}

    /** What a call gave. */
    public record Result(Call call, String text, boolean isError) {}

    /** The tokens of one request and its answer. The input includes those that the provider had cached. */
    public record Usage(long input, long output) {}
}
