package dev.codemode.runtime.internal.undo;

import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.calls.ReadCache;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.journal.RunState;
import dev.codemode.runtime.internal.journal.UndoRecords;
import dev.codemode.runtime.internal.journal.UndoRecords.Attempt;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Locks;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * Undoes a chain's writes, in a run of its own. Each attempt is planned anew from what earlier ones have sent, and
 * checks everything again. Only one that a person may have approved is resumed, since approvals belong to a chain.
 */
public record Undoer(
        Runner runner, Journal journal, UndoRecords records, UndoPlanner planner, ReadCache cache, Identity user) {
    private static final String SCRIPT = Text.resource(Undoer.class, "undo.js");

    /** An undo's report is no result that a client's later scripts should find in their {@code $results}. */
    public static final String SESSION = "undo";

    /** Something has changed since the attempt that was resumed, so what it planned no longer holds. */
    private static final Set<ErrorCode> OUTDATED = Set.of(ErrorCode.STALE_READ, ErrorCode.CHANGED_WRITE);

    /** The spec says how to run: its code and argument are not used. */
    public RunReply undo(String run, RunSpec spec) {
        RunChain chain = journal.chainOf(run)
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> Journal.noSuchRun(run));
        if (!chain.owner().equals(user.name())) {
            throw RequestException.notAllowed("only the user who made " + run + " can undo it");
        }
        return runner.run(spec, scripts -> {
            try (Locks.Held _ = journal.lock(chain.id()).orElseThrow(Undoer::busy)) {
                DeferredApproval approval = new DeferredApproval(spec.approver());
                RunReply reply;
                do {
                    reply = attempt(chain.id(), spec.withSession(SESSION).withApprover(approval), scripts);
                } while (approval.takePause() && reply.errorCode().equals(Optional.of(ErrorCode.APPROVAL_REQUIRED)));
                return reply;
            }
        });
    }

    private RunReply attempt(String chain, RunSpec spec, Function<RunSpec, RunReply> scripts)
            throws Refusal, InterruptedException {
        List<Attempt> earlier = records.attempts(chain);
        if (earlier.stream().anyMatch(records::isUnderWay)) {
            throw busy();
        }
        List<PastCall> writes = records.writes(chain);
        long lastWrite = writes.isEmpty() ? 0 : writes.getLast().id();
        cache.outdateAll();

        Optional<RunReply> resumed = toResume(earlier)
                .filter(waiting -> !spec.dryRun() && waiting.lastWrite() == lastWrite)
                .map(waiting -> scripts.apply(resuming(waiting, spec)))
                .filter(reply -> reply.errorCode().filter(OUTDATED::contains).isEmpty());
        if (resumed.isPresent()) {
            return resumed.get();
        }

        SentReversals sent = new SentReversals(earlier.stream()
                .flatMap(attempt -> records.writes(attempt.chain()).stream())
                .toList());
        JsonNode plan = planner.plan(chain, writes, sent);
        // A key makes the id of the new chain known before its run starts.
        String key = "undo " + RunIds.newId();
        records.noteAttempt(chain, RunIds.forKey(user, key), lastWrite);
        return scripts.apply(spec.withCode(SCRIPT, RunSpec.Writer.GATEWAY)
                .withArgument(plan)
                .withIntent("Undo " + chain)
                .withKey(key));
    }

    /** If it has sent nothing, no old answer is worth keeping, and its approvals hold for whatever is still to do. */
    private RunSpec resuming(Attempt attempt, RunSpec spec) {
        return spec.withCode("", RunSpec.Writer.GATEWAY)
                .withResume(attempt.chain())
                .withReread(records.writes(attempt.chain()).isEmpty());
    }

    /** The latest attempt if it is paused, or a preview that a person has decided on. Other previews do not count. */
    private Optional<Attempt> toResume(List<Attempt> attempts) {
        return attempts.reversed().stream()
                .filter(attempt -> !attempt.isDryRun() || records.hasDecision(attempt))
                .findFirst()
                .filter(attempt -> attempt.isDryRun() || attempt.state() == RunState.PAUSED);
    }

    private static Refusal busy() {
        return new Refusal(
                ErrorCode.BUSY, "That run, or an undo of it, is still running", "Try again when it has ended.");
    }
}
