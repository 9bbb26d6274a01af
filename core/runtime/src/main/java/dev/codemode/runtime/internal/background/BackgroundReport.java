package dev.codemode.runtime.internal.background;

import dev.codemode.runtime.internal.journal.BackgroundRecord;
import dev.codemode.runtime.internal.run.RunReply;
import java.util.Optional;

/**
 * How a background run stands.
 *
 * @param reply its last word, or else one that says that it goes on
 * @param stored nothing if it ended before its first request had to be answered
 * @param hasQuestion whether it waits for an answer from its client
 */
public record BackgroundReport(RunReply reply, Optional<BackgroundRecord> stored, boolean hasQuestion) {
    /** The run's id and its latest line. */
    public String status() {
        return LiveRun.statusOf(reply.run(), reply.logs());
    }
}
