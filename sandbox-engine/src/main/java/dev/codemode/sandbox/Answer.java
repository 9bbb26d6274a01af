package dev.codemode.sandbox;

/** The host's answer to a call or a question. */
public sealed interface Answer {

    record Value(String json) implements Answer {}

    /** An error that the script may catch. */
    record Rejection(Failure failure) implements Answer {}

    /** Ends the run. The script is told nothing, so it cannot catch this and go on. */
    record Halt(Failure failure) implements Answer {}
}
