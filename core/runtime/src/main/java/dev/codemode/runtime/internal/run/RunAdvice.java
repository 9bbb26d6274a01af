package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.ListedCall;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.store.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Tells a run's caller what its chain has done upstream, and what to do after a failure. */
public record RunAdvice(CallRecords records, ToolDirectory directory, Redactor redactor, Identity user) {
    private static final int MAX_UNMATCHED_WARNINGS = 10;
    private static final int WARNING_ARGUMENT_CHARS = 300;

    /** The whole of a larger argument is in the journal. */
    private static final int LISTED_ARGUMENT_CHARS = 20_000;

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

    String nextStep(String id, RunSpec.Writer writer, boolean paused, List<ListedCall> effects) {
        if (paused && !user.isLocal()) {
            return "Ask the user to have %s approved or rejected in the gateway's console. Then send resume: \"%s\"."
                    .formatted(id, id);
        }
        if (paused) {
            return "Ask the user to run `codemode approve %s` or `codemode reject %s`; do not run it yourself. Then send resume: \"%s\"."
                    .formatted(id, id, id);
        }
        return effects.isEmpty()
                ? ""
                : "The writes in `calls` were already sent. Send the corrected %s with resume: \"%s\", and they are reused rather than repeated."
                        .formatted(
                                switch (writer) {
                                    case CALLER -> "script";
                                    case PLAN -> "plan";
                                    case GATEWAY -> "calls";
                                },
                                id);
    }

    /** The chain's writes that were made, or perhaps made. One that was safely repeated counts as made. */
    List<ListedCall> effects(Sql sql, RunChain chain) {
        List<PastCall> effects = PastCall.inChain(sql, chain.id()).stream()
                .filter(PastCall::isEffect)
                .toList();
        List<ListedCall> listed = new ArrayList<>();
        for (int i = 0; i < effects.size(); i++) {
            PastCall call = effects.get(i);
            boolean unknown = call.state() == CallState.UNKNOWN;
            Stream<PastCall> later =
                    effects.stream().skip(i + 1L).filter(other -> !other.run().equals(call.run()));
            if (!unknown || later.noneMatch(other -> other.digest().equals(call.digest()))) {
                listed.add(new ListedCall(
                        call.tool(), listed(records.arguments(sql, call)), unknown ? "unknown" : "done"));
            }
        }
        return listed;
    }

    /** Warns of the writes that earlier runs made, and this one did not. */
    void warnOfUnmatchedWrites(EarlierCalls earlierCalls, ReplyWriter reply) {
        List<PastCall> unmatched = earlierCalls.unmatchedEffects();
        for (PastCall call : unmatched.subList(0, Math.min(unmatched.size(), MAX_UNMATCHED_WARNINGS))) {
            JsonNode arguments = listed(records.arguments(call));
            reply.warn("An earlier run called %s(%s), which this script did not. It has not been undone."
                    .formatted(call.tool(), redactor.excerpt(arguments, WARNING_ARGUMENT_CHARS)));
        }
        if (unmatched.size() > MAX_UNMATCHED_WARNINGS) {
            reply.warn("The same goes for %d more writes.".formatted(unmatched.size() - MAX_UNMATCHED_WARNINGS));
        }
    }

    private JsonNode listed(JsonNode arguments) {
        return JsonCutter.cut(redactor.secrets().redact(arguments), LISTED_ARGUMENT_CHARS);
    }
}
