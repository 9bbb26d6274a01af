package dev.codemode.runtime.internal.journal;

import java.util.OptionalInt;

/**
 * A run as the journal has it.
 *
 * @param argumentJson empty if it had none
 * @param resultIndex where its result is in its session's {@code $results}
 */
public record StoredRun(
        String id,
        String session,
        String code,
        String argumentJson,
        String intent,
        boolean dryRun,
        RunState state,
        OptionalInt resultIndex) {
    /** Whether the other run has the same code and argument. */
    public boolean isRepeatedBy(NewRun other) {
        return code.equals(other.code()) && argumentJson.equals(other.argumentJson());
    }
}
