package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.settings.Policy;
import java.util.Optional;

/** How a call stands to what its chain has done before. */
sealed interface Standing {
    /**
     * It gets an earlier outcome, and is not sent.
     *
     * @param isAltered whether it is a made write whose arguments fresh data has changed
     */
    record Settled(PastCall past, boolean isAltered) implements Standing {}

    /** It is a read that has an answer on record, and can be made again. */
    record Reread(PastCall past) implements Standing {}

    /**
     * Nothing on record answers it.
     *
     * @param isExpected whether it is a write that the script would have made on the old data too
     */
    record New(boolean isExpected) implements Standing {}

    /** Takes the call's place among the earlier calls, so ask once for each. */
    static Standing of(ResolvedCall call, Policy.Rule rule, EarlierCalls earlier, Counterparts counterparts) {
        boolean isFree = !call.writes() && rule.action() != Policy.Action.ASK;
        Optional<PastCall> past = earlier.match(call).filter(found -> isFree || found.state() != CallState.PREVIEW);
        Optional<Counterparts.Write> counterpart = call.writes() ? counterparts.claim(call) : Optional.empty();
        if (past.isPresent()) {
            return isFree && past.get().state() != CallState.FAILED
                    ? new Reread(past.get())
                    : new Settled(past.get(), false);
        }
        Optional<PastCall> made = counterpart
                .filter(old -> !old.call().digest().equals(call.digest()))
                .flatMap(Counterparts.Write::made);
        made.ifPresent(earlier::accountFor);
        return made.isPresent() ? new Settled(made.get(), true) : new New(counterpart.isPresent());
    }
}
