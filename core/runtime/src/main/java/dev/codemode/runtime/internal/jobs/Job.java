package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.JobSettings;
import dev.codemode.store.Row;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Locale;
import tools.jackson.databind.node.ObjectNode;

/**
 * A queued call of a snippet, without its argument and reply, which may be large.
 *
 * @param trigger empty if it was queued by a request
 * @param run that of its latest attempt to have ended, or empty
 */
record Job(
        String id,
        String chain,
        Identity user,
        String snippet,
        String trigger,
        int depth,
        JobSettings options,
        State state,
        int attempts,
        int failures,
        int losses,
        String run,
        String errorCode,
        Instant createdAt,
        Instant dueAt) {
    static final String SELECT = """
            select id, family, owner, role, snippet, trigger_name, depth, priority, retries, backoff_ms, state, attempts,
                   failures, losses, run, error_code, created_at, due_at from jobs
            """;

    /** The names are stored. */
    enum State {
        QUEUED,
        RUNNING,
        /** For a person's approval. */
        WAITING,
        DONE,
        /** It failed, and is not tried again unless a person says so. */
        DEAD,
        /** Like {@link #DEAD}, after a write that was sent and never answered. */
        UNKNOWN,
        CANCELLED;

        boolean hasEnded() {
            return this != QUEUED && this != RUNNING && this != WAITING;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Job read(Row row) throws SQLException {
        return new Job(
                row.getString("id"),
                row.getString("family"),
                new Identity(
                        row.getString("owner"),
                        Identity.Role.valueOf(row.getString("role")),
                        row.getString("owner").isEmpty()),
                row.getString("snippet"),
                row.getString("trigger_name"),
                row.getInt("depth"),
                new JobSettings(0, row.getInt("priority"), row.getInt("retries"), row.getLong("backoff_ms")),
                State.valueOf(row.getString("state")),
                row.getInt("attempts"),
                row.getInt("failures"),
                row.getInt("losses"),
                row.getString("run"),
                row.getString("error_code"),
                Instant.ofEpochMilli(row.getLong("created_at")),
                Instant.ofEpochMilli(row.getLong("due_at")));
    }

    ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("job", id)
                .put("state", state.toString())
                .put("snippet", snippet)
                .put("priority", options.priority())
                .put("attempts", attempts)
                .put("createdAt", createdAt.toString())
                .put("dueAt", state == State.QUEUED ? dueAt.toString() : "")
                .put("user", user.name())
                .put("trigger", trigger)
                .put("run", run)
                .put("error", errorCode);
        return json.removeIf(Json.string("")::equals);
    }
}
