package dev.codemode.runtime.internal.agent;

import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.ReplyWriter;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.tools.Observations;
import tools.jackson.databind.JsonNode;

/** Notes which tools a run used together, so that a search can suggest the others. */
public record ToolPairs(Observations observations) implements RunListener {
    @Override
    public void onSuccess(FinishedRun finished, JsonNode result, ReplyWriter reply) {
        if (finished.tools().calls() > 1) {
            observations.noteUsedTogether(finished.tools().inOrder());
        }
    }
}
