package dev.codemode.runtime.internal.run;

import static java.util.stream.Collectors.joining;

import dev.codemode.runtime.internal.calls.ListedCall;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import java.util.List;

/** Tells a run's caller what went wrong, and what to do next. */
public record RunAdvice(ToolDirectory directory, Identity user) {

    /** Improves the error about an unknown name, if that was an attempt to call a tool. */
    Failure explain(Outcome.Failed failed) {
        try {
            return failed.missingCallee().isEmpty()
                    ? failed.failure()
                    : new ToolResolver(directory).explainMissing(failed.missingCallee(), failed.failure());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return failed.failure();
        }
    }

    /** Adds to the error of a script that ran out of time how it can have more. */
    static Outcome withTimeAdvice(Outcome outcome, RunSpec spec, Limits limits) {
        if (!(outcome.ending() instanceof Outcome.Failed(Failure failure, var _))
                || failure.code() != ErrorCode.TIMEOUT) {
            return outcome;
        }
        Failure advised = failure.withHint(onWaiting(spec, limits));
        return new Outcome(
                new Outcome.Failed(advised),
                outcome.logs(),
                outcome.warnings(),
                outcome.syntax(),
                outcome.snippetUses());
    }

    /** Empty if running in the background would give no more time. */
    static String onWaiting(RunSpec spec, Limits limits) {
        int longest = limits.get(Limit.BACKGROUND_TIMEOUT_MS);
        return spec.isBackground() || longest <= spec.timeoutMs(limits)
                ? ""
                : "With wait_ms, execute_code answers early and lets the script go on, for up to %d ms."
                        .formatted(longest);
    }

    /** Says how many calls wait, since an agent has to tell its user what they are asked to approve. */
    static Failure withWaitingCalls(Failure pause, List<ListedCall> pending) {
        return pending.size() < 2
                ? pause
                : pause.withMessage("%s. One approval covers all %d calls in `pending`: %s"
                        .formatted(
                                pause.message(),
                                pending.size(),
                                ListedCall.byTool(pending).entrySet().stream()
                                        .map(tool -> tool.getValue().size() + " of " + tool.getKey())
                                        .collect(joining(", "))));
    }

    /**
     * What to do about a run that did not succeed.
     *
     * @param restarted the servers that have been restarted since the calls that the run reused
     */
    String nextStep(String id, RunSpec.Writer writer, ErrorCode code, boolean hasEffects, List<String> restarted) {
        if (code == ErrorCode.APPROVAL_REQUIRED) {
            return user.isLocal()
                    ? "Ask the user to run `codemode approve %s` or `codemode reject %<s`; do not run it yourself. Then send resume: \"%<s\"."
                            .formatted(id)
                    : "Ask the user to have %s approved or rejected in the gateway's console. Then send resume: \"%<s\"."
                            .formatted(id);
        }
        if (code == ErrorCode.STALE_READ) {
            return "Send resume: \"%s\" with reread: true to go on with the fresh data; no write is repeated. Without reread it goes ahead on the old data, and may overwrite the change."
                    .formatted(id);
        }
        if (!restarted.isEmpty() && code != ErrorCode.CHANGED_WRITE) {
            return "What %s held in memory may be gone, and reusing its answers cannot bring that back. Check what is still there, and do what is missing in a new run%s."
                    .formatted(
                            String.join(" and ", restarted),
                            hasEffects ? ", without the writes in `calls` that have lasted" : "");
        }
        String corrected = switch (writer) {
            case CALLER -> "script";
            case PLAN -> "plan";
            case GATEWAY -> "calls";
        };
        return hasEffects
                ? "The writes in `calls` were already sent. Send the corrected %s with resume: \"%s\", and they are reused rather than repeated."
                        .formatted(corrected, id)
                : "";
    }

    /** For a run whose end could not be stored. Its chain is in the journal, since no write is sent before it is. */
    static String afterStoreFailure(String chain) {
        return "The writes in `calls` were already sent. Once the store works again, send resume: \"%s\", and they are not repeated."
                .formatted(chain);
    }
}
