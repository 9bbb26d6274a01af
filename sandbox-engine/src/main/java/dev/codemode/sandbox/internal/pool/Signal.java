package dev.codemode.sandbox.internal.pool;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.wire.Report;

/** What wakes an {@link Execution}. */
sealed interface Signal {

    record Reported(Report report) implements Signal {}

    /** Time has passed. One clock for all runs costs less than a timer for each wait. */
    record Tick() implements Signal {}

    /** The run has long been computing, and a quicker worker is free. */
    record QuickerWorker() implements Signal {}

    /** What went wrong while another thread handled a signal. */
    record Fault(RuntimeException cause) implements Signal {}

    record Answered(String key, Answer answer) implements Signal {}

    /**
     * The run's worker is gone.
     *
     * @param alone whether no other run was on it
     * @param busiest whether no other had been computing for longer
     * @param detail its exit status and the end of its stderr
     */
    record Lost(Cause cause, boolean alone, boolean busiest, String detail) implements Signal {}

    enum Cause {
        NEVER_STARTED,
        OUT_OF_MEMORY,
        /** Killed to end another run that would not stop. */
        KILLED_TO_STOP_A_RUN,
        SHUT_DOWN,
        /** In native code. */
        CRASHED,
        UNEXPLAINED
    }
}
