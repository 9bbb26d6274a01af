package dev.codemode.runtime.internal.journal;

import java.time.Instant;
import java.util.List;

/**
 * A run that goes on without a request, as the journal has it.
 *
 * @param id the run that its caller was told of
 * @param currentRun that run, or the resume that carries it on after its process died
 * @param replyJson empty until it has ended
 * @param isCollected whether a caller has been given the reply
 */
public record BackgroundRecord(
        String id,
        String currentRun,
        String session,
        boolean dryRun,
        long timeoutMs,
        int restarts,
        Instant startedAt,
        Instant updatedAt,
        List<String> logs,
        String replyJson,
        boolean isCancelled,
        boolean isCollected) {
    public boolean hasEnded() {
        return !replyJson.isEmpty();
    }
}
