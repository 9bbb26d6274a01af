package dev.codemode.runtime;

import dev.codemode.sandbox.Outcome;
import java.util.List;

/**
 * A run whose script has ended.
 *
 * @param snippets those of its snippets that ended too
 * @param toolChars the size of the arguments and results of the calls that were sent
 */
record FinishedRun(
        NewRun run,
        RunChain chain,
        RunSpec.Writer writer,
        Outcome outcome,
        ToolsUsed tools,
        List<UsedSnippet> snippets,
        long toolChars) {
    /** A snippet that the run called, the version that it was given, and how that ended. */
    record UsedSnippet(SnippetIndex.Entry entry, String source, Outcome.SnippetUse use) {}

    boolean isResume() {
        return !chain.id().equals(run.id());
    }
}
