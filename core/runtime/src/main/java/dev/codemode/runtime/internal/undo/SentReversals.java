package dev.codemode.runtime.internal.undo;

import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.PastCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The calls that earlier undos of a chain have sent. A recipe gives the same calls for a write each time, so these tell
 * how far those undos got, however they ended. Each counts for one write, which must have come before it.
 */
final class SentReversals {
    private final List<PastCall> untaken;

    SentReversals(List<PastCall> sent) {
        untaken = new ArrayList<>(sent);
    }

    boolean takeMade(PastCall write, String digest) {
        Optional<PastCall> made = find(write, digest, CallState.DONE);
        made.ifPresent(untaken::remove);
        return made.isPresent();
    }

    boolean isUnanswered(PastCall write, String digest) {
        return find(write, digest, CallState.UNKNOWN).isPresent();
    }

    private Optional<PastCall> find(PastCall write, String digest, CallState state) {
        return untaken.stream()
                .filter(call -> call.id() > write.id()
                        && call.state() == state
                        && call.digest().equals(digest))
                .findFirst();
    }
}
