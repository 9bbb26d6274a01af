package dev.codemode.runtime.internal.run;

import dev.codemode.store.Sql;
import tools.jackson.databind.JsonNode;

/** Is told how each run has ended. */
public interface RunListener {
    /** Called within the transaction that stores the run's end, so what it writes is stored with that or not at all. */
    default void onEnd(Sql sql, FinishedRun run) {}

    /** Called once the run's end has been stored, however it ended. It must not throw. */
    default void afterEnd(FinishedRun run) {}

    /** Called once a success has been stored, unless it was a dry run's. It may add to the reply. */
    default void onSuccess(FinishedRun run, JsonNode result, ReplyWriter reply) {}
}
