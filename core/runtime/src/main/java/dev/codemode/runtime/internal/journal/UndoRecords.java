package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** What the journal keeps for undoing: the state from before each write, and which chains undo which. */
public record UndoRecords(Database database, Secrets secrets) {
    /** What a recipe found before a write. */
    public sealed interface Before {
        record Read(JsonNode state) implements Before {}

        record Unread(String problem) implements Before {}
    }

    /**
     * A chain that was started to undo another.
     *
     * @param lastWrite the id of the last write that the other had made by then
     * @param isDryRun as its latest run was
     */
    public record Attempt(String chain, long lastWrite, RunState state, boolean isDryRun) {}

    /** Is stored no later than the write itself. */
    public void noteBefore(OpenRun open, RunLog.Entry write, Before before) {
        String state = before instanceof Before.Read(JsonNode read) ? secrets.seal(Json.write(read)) : "";
        String problem = before instanceof Before.Unread(String why) ? secrets.redact(why) : "";
        open.log().also(sql -> {
            sql.queue(
                    "insert into states_before values (?, ?, ?, ?)", open.run().id(), write.number(), state, problem);
            Journal.addBytes(sql, open.chain().id(), state.length());
        });
    }

    public Optional<Before> before(PastCall write) {
        return database.read(sql -> sql.first(
                """
                select b.state, b.problem from states_before b
                join calls on calls.run = b.run and calls.number = b.number where calls.id = ?
                """,
                row -> row.getString(1).isEmpty()
                        ? new Before.Unread(row.getString(2))
                        : new Before.Read(Json.parse(secrets.unseal(row.getString(1)))),
                write.id()));
    }

    /** The chain's writes that were made, or perhaps made, in the order in which they were sent. */
    public List<PastCall> writes(String chain) {
        return database.read(sql -> PastCall.inChain(sql, chain)).stream()
                .filter(PastCall::isEffect)
                .sorted(Comparator.comparingLong(PastCall::id))
                .toList();
    }

    /** Must come before the attempt's first write, so that no crash hides what it has reversed. */
    public void noteAttempt(String target, String attempt, long lastWrite) {
        database.send(sql -> sql.queue("insert into undo_attempts values (?, ?, ?)", attempt, target, lastWrite));
    }

    /** Those that got as far as a run, in the order of their latest runs. */
    public List<Attempt> attempts(String target) {
        return database.read(sql -> sql.list(
                """
                select attempt, last_write, state, dry_run from undo_attempts join runs on family = attempt
                where target = ? and sequence = (select max(sequence) from runs latest where latest.family = attempt)
                order by sequence
                """,
                row -> new Attempt(
                        row.getString("attempt"),
                        row.getLong("last_write"),
                        RunState.valueOf(row.getString("state")),
                        row.getBoolean("dry_run")),
                target));
    }

    public boolean hasDecision(Attempt attempt) {
        return database.read(sql -> sql.number(
                        "select count(*) from approval_requests join runs on run = runs.id where family = ? and decision <> ''",
                        attempt.chain()))
                > 0;
    }

    public boolean isUnderWay(Attempt attempt) {
        return attempt.state() == RunState.RUNNING && database.locks().isHeld(attempt.chain());
    }
}
