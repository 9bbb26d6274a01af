package dev.codemode.sandbox.wire;

import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Question;
import dev.codemode.sandbox.Syntax;
import java.util.List;

/** From a worker to the gateway. */
public sealed interface Report {

    /** The worker takes runs. This belongs to no run. */
    record Ready() implements Report {}

    /** A heavy worker has practised, and is now quicker than a light one. This belongs to no run. */
    record Practised() implements Report {}

    /** The script is parsed, and its own time starts. */
    record Began(Syntax syntax) implements Report {}

    /** Sent at once, so that a line outlives the worker that logged it. */
    record Logged(String text) implements Report {}

    /** A long result is sent ahead in parts, and {@link Ended} has only the last. */
    record ResultPart(String json) implements Report {}

    record Asked(Question question) implements Report {}

    /** The script can do nothing more until its next event. */
    record Idle(Requests requests) implements Report {}

    /** The last report of a run. {@code rejectedCall} is the id of the call whose error ended it, or 0. */
    record Ended(
            Outcome.Ending ending,
            int rejectedCall,
            Requests requests,
            List<String> warnings,
            List<Outcome.SnippetUse> snippetUses)
            implements Report {}

    /** The last report of a run that was told to stop. */
    record Stopped(int line) implements Report {}

    /** What a script asked for since it was last idle. */
    record Requests(List<CallRequest> calls, List<TimerRequest> timers, List<Integer> clearedTimers) {
        public static final Requests NONE = new Requests(List.of(), List.of(), List.of());
    }

    record CallRequest(int id, String server, String tool, boolean raw, String argumentsJson, int line) {}

    record TimerRequest(int id, int delayMillis) {}
}
