package dev.codemode.runtime;

/** How far a run got. The names are stored. */
enum RunState {
    /** Or else its process died, which its chain's lock tells. */
    RUNNING,
    OK,
    FAILED,
    PAUSED
}
