package dev.codemode.sandbox;

/** The host's answer to a call or a question. */
public sealed interface Answer {

    /**
     * Stands in for a result that does not exist yet. The script can read members from it, put them in strings and pass
     * them on; each then shows as text such as {@code ‹id of write 1›}. Any use that needs the real value ends the run.
     *
     * @param source what it is the result of, such as {@code write 1}
     */
    static Answer placeholder(String source) {
        // No JSON starts like this, so no tool can answer with one.
        return new Value("‹" + source);
    }

    /**
     * A value whose every use is watched, which is slow. If an error then ends the script, its data lists the reads that
     * may have led to it, as watch.js describes them.
     *
     * @param source what to call the value in that list, on one line
     */
    static Answer watched(String source, String json) {
        return new Value("›" + source + "\n" + json);
    }

    record Value(String json) implements Answer {}

    /** An error that the script may catch. */
    record Rejection(Failure failure) implements Answer {}

    /** Ends the run. The script is told nothing, so it cannot catch this and go on. */
    record Halt(Failure failure) implements Answer {}
}
