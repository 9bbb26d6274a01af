package dev.codemode.sandbox;

import java.util.List;

/** How a run ended, and what it said on the way. */
public record Outcome(Ending ending, List<String> logs, List<String> warnings) {

    public Outcome {
        logs = List.copyOf(logs);
        warnings = List.copyOf(warnings);
    }

    public static Outcome of(Failure failure) {
        return new Outcome(new Failed(failure), List.of(), List.of());
    }

    public sealed interface Ending {}

    public record Returned(String json) implements Ending {}

    /**
     * A run that did not return.
     *
     * @param missingCallee what the script called that does not exist, such as {@code functions.save}, or empty
     */
    public record Failed(Failure failure, String missingCallee) implements Ending {
        public Failed(Failure failure) {
            this(failure, "");
        }
    }
}
