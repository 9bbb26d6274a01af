package dev.codemode.runtime.internal.journal;

import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.List;

/**
 * A call in the journal, without its arguments and outcome, which may be large.
 *
 * @param instance the server's process, if it is one
 * @param reuses the id of the made write that it was taken for, or 0
 */
public record PastCall(
        long id,
        String run,
        String eventKey,
        String tool,
        String exactTool,
        String digest,
        int occurrence,
        boolean writes,
        CallState state,
        Shown shown,
        Instant startedAt,
        String instance,
        long reuses) {
    /** Whether a run has stopped over this call, as a changed write or a stale read. They are stored as 0, 1 and 2. */
    public enum Shown {
        NO,
        /** Whoever resumes next has seen that, unless it is a machine that repeats a request. */
        YES,
        /** A person has said to go on. */
        ACCEPTED
    }

    /** Oldest first. */
    static List<PastCall> inChain(Sql sql, String chain) {
        return sql.list(
                """
                select calls.id, run, event_key, tool, exact_tool, digest, occurrence, writes, calls.state, shown,
                       calls.started_at, instance, reuses
                from runs join calls on run = runs.id where family = ? order by sequence, number
                """,
                row -> new PastCall(
                        row.getLong("id"),
                        row.getString("run"),
                        row.getString("event_key"),
                        row.getString("tool"),
                        row.getString("exact_tool"),
                        row.getString("digest"),
                        row.getInt("occurrence"),
                        row.getBoolean("writes"),
                        CallState.valueOf(row.getString("state")),
                        Shown.values()[row.getInt("shown")],
                        Instant.ofEpochMilli(row.getLong("started_at")),
                        row.getString("instance"),
                        row.getLong("reuses")),
                chain);
    }

    /** Whether it changed something upstream, or may have. */
    public boolean isEffect() {
        return writes && (state == CallState.DONE || state == CallState.UNKNOWN);
    }

    /** Whether the script itself made it. */
    boolean isScripts() {
        return state != CallState.PREVIEW && state != CallState.CHECKED;
    }
}
