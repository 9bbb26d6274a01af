package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.ToolsUsed;
import dev.codemode.runtime.internal.journal.NewRun;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.sandbox.Outcome;
import java.util.List;

/**
 * A run whose script has ended.
 *
 * @param snippets those of its snippets that ended too
 * @param toolChars the size of the arguments and results of the calls that were sent, if a model asked for the run
 */
public record FinishedRun(
        NewRun run,
        RunChain chain,
        RunSpec.Writer writer,
        Outcome outcome,
        ToolsUsed tools,
        List<UsedSnippet> snippets,
        long toolChars) {
    /** A snippet that the run called, the version that it was given, and how that ended. */
    public record UsedSnippet(SnippetEntry entry, String source, Outcome.SnippetUse use) {}

    public boolean isResume() {
        return !chain.id().equals(run.id());
    }
}
