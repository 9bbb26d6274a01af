package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.wire.Report;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records how a script ends, and its warnings. It makes the run's last report: a result, or an error that says what to
 * change.
 */
final class EndingRecorder {
    static final String STACK_OVERFLOW = "Maximum call stack size exceeded";

    /** What the engine says when one value would be larger than any heap. */
    private static final List<String> OVERSIZED_VALUE = List.of(
            "Invalid string length",
            "Maximum BigInt size exceeded",
            "Array buffer allocation failed",
            "Invalid typed array length");

    private static final String NOT_DEFINED = " is not defined";
    private static final int MAX_WARNINGS = 20;
    private static final int MAX_WARNING_CHARS = 2000;

    private final Program program;
    private final Limits limits;
    private final List<String> warnings = new ArrayList<>();
    private final List<Failure> refusals = new ArrayList<>();
    private final SnippetTally snippets = new SnippetTally();
    private String origin = "";
    private Outcome.@Nullable Ending ending;
    private int rejectedCall;
    private int omittedWarnings;
    private String forgottenAwait = "";

    EndingRecorder(Program program, Limits limits) {
        this.program = program;
        this.limits = limits;
    }

    boolean hasReturned() {
        return ending instanceof Outcome.Returned;
    }

    boolean hasFailed() {
        return ending instanceof Outcome.Failed;
    }

    void returned(String json) {
        end(new Outcome.Returned(json));
    }

    SnippetTally snippets() {
        return snippets;
    }

    /** Keeps the failure of a question, in case it ends the run. Its id is negative, unlike that of any call. */
    int refused(Failure failure) {
        refusals.add(failure);
        return -refusals.size();
    }

    void cameFromSnippet(String name, int line) {
        origin = "It came from %sthe snippet %s.".formatted(line > 0 ? "line " + line + " of " : "", name);
    }

    void rejected(int call, String message, int line) {
        if (call < 0 && -call <= refusals.size()) {
            end(new Outcome.Failed(refusals.get(-call - 1).withMessage(message).atLine(line)));
            return;
        }
        rejectedCall = ending == null ? call : rejectedCall;
        end(new Outcome.Failed(new Failure(ErrorCode.TOOL_ERROR, message).atLine(line)));
    }

    void exceeded(Limit limit, String what, int line) {
        end(new Outcome.Failed(limits.exceeded(limit, what).atLine(line)));
    }

    /** The name is empty when what was thrown is not an Error. */
    void threw(String name, String message, int line, String dataJson) {
        if (name.equals("RangeError") && message.equals(STACK_OVERFLOW)) {
            exceeded(Limit.STACK_MB, message, line);
            return;
        }
        if (name.equals("RangeError")
                && OVERSIZED_VALUE.stream().anyMatch(message::startsWith)
                && !message.contains("-")) {
            exceeded(Limit.MEMORY_MB, message, line);
            return;
        }
        boolean plain = name.isEmpty() || name.equals("Error");
        Failure failure =
                new Failure(ErrorCode.SCRIPT_ERROR, plain ? message : name + ": " + message, "", line, dataJson);
        if (name.equals("ReferenceError") && message.endsWith(NOT_DEFINED)) {
            String missing = message.substring(0, message.length() - NOT_DEFINED.length());
            String replacement = Replacements.of(missing);
            end(new Outcome.Failed(
                    failure.withHint(replacement), replacement.isEmpty() ? program.callOn(missing, line) : ""));
        } else if (message.matches("csv\\.(parse|stringify) is not a function")) {
            end(new Outcome.Failed(failure.withHint(Replacements.HIDDEN_CSV)));
        } else {
            end(new Outcome.Failed(failure));
        }
    }

    void misusedPromise(String how, int line) {
        forgottenAwait = "Line %d %s a promise: put await before the call that made it.".formatted(line, how);
    }

    void warn(String warning) {
        if (warnings.size() == MAX_WARNINGS) {
            omittedWarnings++;
        } else {
            warnings.add(Excerpt.of(warning, MAX_WARNING_CHARS));
        }
    }

    Report.Ended report(PendingRequests pending) {
        if (omittedWarnings > 0) {
            warnings.add(omittedWarnings + " more failures were not awaited.");
        }
        Outcome.Ending end = ending == null ? new Outcome.Failed(neverSettles()) : ending;
        if (end instanceof Outcome.Failed(Failure failure, String missingCallee)) {
            end = new Outcome.Failed(failure.withHint(origin).withHint(forgottenAwait), missingCallee);
        } else {
            if (!forgottenAwait.isEmpty()) {
                warnings.add(forgottenAwait);
            }
            if (pending.hasTimers()) {
                warnings.add("Timers that were pending when the script returned were dropped.");
            }
        }
        return new Report.Ended(end, rejectedCall, pending.takeRequests(), warnings, snippets.uses());
    }

    private void end(Outcome.Ending how) {
        if (ending == null) {
            ending = how;
        } else if (hasReturned() && how instanceof Outcome.Failed(Failure failure, var _)) {
            warn("After the script returned, line %d failed: %s".formatted(failure.line(), failure.message()));
        }
    }

    private static Failure neverSettles() {
        return new Failure(ErrorCode.SCRIPT_ERROR, "The script awaits a promise that can never settle")
                .withHint("No call or timer is pending. Make sure that each new Promise calls resolve or reject.");
    }
}
