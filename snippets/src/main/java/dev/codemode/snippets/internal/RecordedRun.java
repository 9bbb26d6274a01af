package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * A run that succeeded, with all that it takes to compare it with another.
 *
 * @param intent what its author said that it is for, or empty
 */
public record RecordedRun(
        String id, ScriptValues script, String intent, List<Call> calls, JsonNode result, Player player) {

    /** A call of a tool. The digest is the same for calls of one tool with equal arguments. */
    public record Call(String tool, String digest, JsonNode arguments, boolean writes) {}

    /** Runs any script on this run's journal, and sends nothing. */
    public interface Player {
        /**
         * Gives what the script returns, or nothing if it fails.
         *
         * @param answers picks the recorded call whose answer a call gets, by its index; without one, the script stops
         */
        Optional<JsonNode> play(String code, JsonNode argument, Function<Call, OptionalInt> answers)
                throws InterruptedException;
    }

    boolean wrote() {
        return calls.stream().anyMatch(Call::writes);
    }

    /** Whether it wrote after it had read. A tool that is marked as a write may be all that a query has, too. */
    boolean actedOnReads() {
        return wrote() && !calls.getFirst().writes();
    }

    /** All that its author wrote. */
    String text() {
        return String.join(
                "\n",
                script.code(),
                intent,
                Json.write(script.own().argument().valueStream().toList()));
    }

    Replay replay(String code, JsonNode argument) throws InterruptedException {
        Replay replay = new Replay(calls);
        player.play(code, argument, replay::answer).ifPresent(replay::returned);
        return replay;
    }
}
