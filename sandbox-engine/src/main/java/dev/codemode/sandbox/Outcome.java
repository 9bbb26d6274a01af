package dev.codemode.sandbox;

import java.util.List;

/** How a run ended, and what it said on the way. */
public record Outcome(
        Ending ending, List<String> logs, List<String> warnings, Syntax syntax, List<SnippetUse> snippetUses) {

    public Outcome {
        logs = List.copyOf(logs);
        warnings = List.copyOf(warnings);
        snippetUses = List.copyOf(snippetUses);
    }

    /** How a snippet that the script called came to an end. A large result is left out. */
    public record SnippetUse(String name, boolean returned, String resultJson, String errorCode, String errorMessage) {}

    /** For a run that never began. */
    public static Outcome of(Failure failure) {
        return new Outcome(new Failed(failure), List.of(), List.of(), Syntax.UNKNOWN, List.of());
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
