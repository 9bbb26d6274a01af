package dev.codemode.runtime.internal.agent;

import dev.codemode.runtime.internal.jobs.JobAttempt;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.ReplyWriter;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.tools.SearchHistory;
import dev.codemode.runtime.internal.undo.Undoer;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Notes which tools a run called, so that the searches before it learn what they were after. */
public record CallsAfterSearch(SearchHistory history) implements RunListener {
    /** What these call was settled before any search. */
    private static final Set<String> UNRELATED_SESSIONS = Set.of(JobAttempt.SESSION, Undoer.SESSION);

    @Override
    public void onSuccess(FinishedRun finished, JsonNode result, ReplyWriter reply) {
        if (!UNRELATED_SESSIONS.contains(finished.run().session())) {
            history.noteCalls(finished.tools().inOrder());
        }
    }
}
