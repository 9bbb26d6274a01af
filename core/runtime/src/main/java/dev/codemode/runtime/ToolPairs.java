package dev.codemode.runtime;

import tools.jackson.databind.JsonNode;

/** Notes which tools a run used together, so that a search can suggest the others. */
record ToolPairs(Observations observations) implements RunListener {
    @Override
    public void onSuccess(FinishedRun finished, JsonNode result, ReplyWriter reply) {
        observations.noteUsedTogether(finished.tools().inOrder());
    }
}
