package dev.codemode.runtime.internal.journal;

/** How far a run got. The names are stored. */
public enum RunState {
    /** Or else its process died, which its chain's lock tells. */
    RUNNING,
    OK,
    FAILED,
    PAUSED
}
