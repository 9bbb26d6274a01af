package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.ErrorCode;
import java.util.Optional;

/** Sends reads that the gateway makes on a run's behalf. They pass the policy and the journal as the script's own do. */
public record SideReads(PolicyCheck policy, ArgumentValidator validator, CallSender sender) {
    /**
     * Never asks a person, and never takes an answer from the cache.
     *
     * @param state how the journal is to mark it, if it succeeds
     */
    public CallRecords.Ending read(RunCalls run, ResolvedCall call, CallState state) throws InterruptedException {
        RunLog.Entry entry = run.log().newEntry(call.call()).resolvedTo(call);
        try {
            Policy.Rule rule = policy.ruleFor(call);
            if (call.writes() || rule.action() == Policy.Action.ASK) {
                throw new Refusal(ErrorCode.DENIED, call.tool().path() + " is not a read that needs no approval", "");
            }
            validator.check(call.tool(), call.arguments());
            policy.count(call, rule);
            ToolResult result = sender.fetch(run, call);
            run.log()
                    .noteSideRead(
                            entry.sentTo(sender.instanceFor(call)),
                            result.isError() ? CallState.CHECKED : state,
                            result);
            return new CallRecords.Ending.Answered(result);
        } catch (Refusal e) {
            run.log().note(entry, CallState.CHECKED, Optional.of(e.failure()));
            return new CallRecords.Ending.Failed(e.failure());
        }
    }
}
