package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.journal.OpenRun;

/** Follows the runs of one request while they are under way. It is called by the run's own thread, and must not wait. */
public interface RunWatcher {
    RunWatcher NONE = new RunWatcher() {};

    /** The run has its place in the journal, and has called nothing yet. */
    default void onOpen(OpenRun run) {}

    /** The script starts, or starts again on another worker, and will then log the same lines again. */
    default void onScriptStart() {}

    /** The line is as the script wrote it, and may hold secrets. */
    default void onLog(String line) {}
}
