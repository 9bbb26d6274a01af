package dev.codemode.runtime;

import dev.codemode.runtime.internal.journal.Decision;
import java.time.Instant;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * The journal as a person sees it, and their say on paused runs. No script or agent tool leads here. A user has their
 * own runs, and an admin everybody's.
 */
public final class Runs {
    private final UserAccess access;

    Runs(UserAccess access) {
        this.access = access;
    }

    /** An array of the latest runs, newest first. */
    public JsonNode list(int limit) {
        return find(RunFilter.ALL, limit);
    }

    /** Like {@link #list}, of those that wait for approval. */
    public JsonNode waiting(int limit) {
        return find(RunFilter.ALL.withState("waiting"), limit);
    }

    /** Like {@link #list}, of those that the filter lets through. */
    public JsonNode find(RunFilter filter, int limit) {
        return access.get(scope -> scope.runs().list().find(filter.search(), limit));
    }

    /** One run, as {@link #list} has it. Throws {@link IllegalArgumentException} if the journal has no such run. */
    public JsonNode summary(String run) {
        return access.get(scope -> scope.runs().list().summary(run));
    }

    /** How many wait for approval. */
    public long countWaiting() {
        return access.get(scope -> scope.runs().list().countWaiting());
    }

    /** An array of {@code {day, runs, tokens}}, up to today in UTC. The tokens are an estimate of those saved, and may be negative. */
    public JsonNode savings(int days) {
        return access.get(scope -> scope.savings().byDay(days));
    }

    /**
     * A page of the audit trail, oldest first: {@code {entries: [{at, user, event, subject, outcome, run?, for?, args?}], next?}}.
     *
     * @param until is not included
     * @param after the {@code next} of the page before
     */
    public JsonNode audit(Instant since, Instant until, Optional<String> user, Optional<String> after, int limit) {
        return access.get(scope -> scope.audit().page(since, until, user, after, limit));
    }

    /**
     * A run with its code, calls, logs and result, and in {@code chain} a summary of each run that it resumes or that resumes it.
     *
     * @throws IllegalArgumentException if the journal has no such run
     */
    public JsonNode show(String run) {
        return access.get(scope -> scope.runs().show(run));
    }

    /**
     * Like {@link #show}, but a call's large arguments or result are left out, and {@code argsBytes} or
     * {@code resultBytes} gives their size.
     *
     * @param wholeCall the number of a call that is to be whole all the same, or 0
     */
    public JsonNode outline(String run, int wholeCall) {
        return access.get(scope -> scope.runs().outline(run, wholeCall));
    }

    /**
     * Stops the run, or the resume of it that is under way, in whichever process that is. It ends within a second, with
     * {@code CANCELLED}. If it is a job's, the job is cancelled. Returns false if nothing was under way.
     *
     * @throws IllegalArgumentException if the journal has no such run
     */
    public boolean stop(String run) {
        return access.get(scope -> scope.runs()
                .jobOf(run)
                .map(scope.jobs()::cancelIfOpen)
                .filter(Boolean::booleanValue)
                .orElseGet(() -> scope.stops().request(access.user(), run)));
    }

    /**
     * Approves the calls that a paused run is waiting with, or that a dry run listed, each to be sent once. Returns
     * them as an array. A decision is final.
     *
     * @throws IllegalArgumentException if the journal has no such run, it is waiting for nothing, it was rejected, or the user may not
     *     decide on it
     */
    public JsonNode approve(String run) {
        return access.get(scope -> scope.approvals().decide(run, Decision.APPROVED, false));
    }

    /** Like {@link #approve}, and also allows the tools of those calls until that same script has run to its end. */
    public JsonNode approveRest(String run) {
        return access.get(scope -> scope.approvals().decide(run, Decision.APPROVED, true));
    }

    /** Like {@link #approve}, but on resuming the calls fail with {@code DENIED}. */
    public JsonNode reject(String run) {
        return access.get(scope -> scope.approvals().decide(run, Decision.REJECTED, false));
    }

    /**
     * Cancels this user's request that has the {@linkplain RunRequest#withHandle handle}, which then gets its reply.
     * Returns whether one was under way, in this process or on another node.
     */
    public boolean cancel(String handle) {
        return access.get(scope -> scope.runner().cancel(handle));
    }

    /**
     * Stops this user's run that was started with {@code wait_ms} or as a task, in whichever process it is. Returns false if
     * it had ended by itself.
     *
     * @throws IllegalArgumentException if there is no such run
     */
    public boolean cancelInBackground(String run) throws InterruptedException {
        return access.get(scope -> scope.agentRuns().requestStop(run));
    }

    /**
     * Reverses the writes of the run and its resumes, last first, in a run of its own under the policy. The result is
     * {@code {undoes, undone: [{tool, args}], left: [{tool, args, reason, message}], asBefore}}. Calling this again
     * carries on an undo that was paused or stopped, and repeats no reversal. See also {@link RunRequest#undoing}.
     *
     * @throws IllegalArgumentException if the journal has no such run, or it is another user's
     */
    public Reply undo(String run) {
        return new Reply(access.get(RunRequest.undoing(run)::runIn));
    }

    /** Like {@link #undo}, as a dry run: the reply's {@link Reply#calls} are those that would be sent. */
    public Reply previewUndo(String run) {
        return new Reply(access.get(RunRequest.undoing(run).withDryRun(true)::runIn));
    }
}
