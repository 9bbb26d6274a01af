package dev.codemode.runtime.internal.journal;

import dev.codemode.store.Sql;
import java.util.List;

/** A call in the journal, without its arguments and outcome, which may be large. */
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
        String decision,
        boolean shown) {

    /** Oldest first. */
    public static List<PastCall> inChain(Sql sql, String chain) {
        return sql.list(
                """
                select calls.id, run, event_key, tool, exact_tool, digest, occurrence, writes, calls.state, decision, shown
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
                        row.getString("decision"),
                        row.getBoolean("shown")),
                chain);
    }

    /** Whether it changed something upstream, or may have. */
    public boolean isEffect() {
        return writes && (state == CallState.DONE || state == CallState.UNKNOWN);
    }
}
