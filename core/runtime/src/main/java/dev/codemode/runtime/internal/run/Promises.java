package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.ChainRecord;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import java.util.ArrayList;
import java.util.List;

/** The writes that a person has approved, or seen in a dry run, and that have yet to be sent. */
final class Promises {
    private final List<ForeseenCall> calls;
    private final boolean isOfDryRun;

    Promises(ChainRecord chain) {
        List<ApprovalRequest> requests = chain.requests().stream()
                .filter(request -> request.decision() == Decision.APPROVED
                        || (request.ofDryRun() && request.decision() == Decision.UNDECIDED))
                .toList();
        this.calls = requests.stream()
                .flatMap(request -> request.calls().stream())
                .filter(call -> call.writes() && !call.spent())
                .toList();
        this.isOfDryRun = requests.stream().anyMatch(ApprovalRequest::ofDryRun);
    }

    boolean areNone() {
        return calls.isEmpty();
    }

    /** Whether the script, on the old data, still makes any of them. */
    boolean areMadeIn(RereadTrials.Trial old) {
        return !old.newWrites(this::includes).isEmpty();
    }

    /**
     * Whether fresh data leaves them as they were. A further write would ask for approval of its own, but nothing would
     * show it to someone who has only seen a dry run.
     */
    boolean areKept(RereadTrials.Trial old, RereadTrials.Trial fresh) {
        List<String> promised = old.newWrites(this::includes);
        List<String> now = new ArrayList<>(fresh.newWrites(_ -> true));
        boolean wasAllSeen = isOfDryRun && promised.equals(old.newWrites(_ -> true));
        return promised.stream().allMatch(now::remove) && (now.isEmpty() || !wasAllSeen);
    }

    private boolean includes(ForeseenCall write) {
        return calls.stream()
                .anyMatch(promised -> promised.exactTool().equals(write.exactTool())
                        && (promised.hasPlaceholders() || promised.digest().equals(write.digest())));
    }
}
