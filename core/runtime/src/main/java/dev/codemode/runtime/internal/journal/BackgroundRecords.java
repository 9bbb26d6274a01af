package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Row;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;

/** One user's background runs. They are stored so that any process can answer for them, and go when their chain does. */
public record BackgroundRecords(Database database, String owner, InstantSource clock) {
    private static final String IS_CURRENT =
            "current_run = (select id from runs where family = b.family order by sequence desc limit 1)";
    private static final String SELECT =
            "select b.*, dry_run from background_runs b join runs on runs.id = b.id where b.owner = ? and ";

    /** Whoever carries the run out holds this until its reply is stored. Nothing if somebody does. */
    public Optional<Locks.Held> claim(String id, Duration patience) throws InterruptedException {
        return database.locks().lock("background " + id, patience);
    }

    public void add(OpenRun open, long timeoutMs) {
        String id = open.run().id();
        long now = clock.millis();
        var _ = open.log()
                .transaction(sql -> sql.update(
                        "insert into background_runs (id, family, current_run, owner, session, timeout_ms, started_at, updated_at) values (?, ?, ?, ?, ?, ?, ?, ?)",
                        id,
                        open.chain().id(),
                        id,
                        owner,
                        open.run().session(),
                        timeoutMs,
                        now,
                        now));
    }

    public Optional<BackgroundRecord> find(String id) {
        return select("b.id = ?", id).stream().findFirst();
    }

    /** The one in this run's chain that has not ended, or else that has the chain's last word. */
    public Optional<BackgroundRecord> latestInChainOf(String run) {
        return select(
                        "b.family = (select family from runs where id = ?) and (reply = '' or " + IS_CURRENT
                                + ") order by sequence desc",
                        run)
                .stream()
                .findFirst();
    }

    /** Whether its chain has been resumed in another way since. For an instant, that also holds for one that is restarted. */
    public boolean isSuperseded(String id) {
        return select("b.id = ? and " + IS_CURRENT, id).isEmpty();
    }

    public List<BackgroundRecord> unfinishedIn(String session) {
        return select("b.session = ? and reply = ''", session);
    }

    public void noteRestart(String id) {
        update(id, "restarts = restarts + ?", 1);
    }

    public void noteCurrentRun(String id, String run) {
        update(id, "current_run = ?", run);
    }

    public void noteLogs(String id, List<String> logs) {
        update(id, "logs = ?", Json.write(logs));
    }

    public void requestCancellation(String id) {
        update(id, "cancelled = ?", true);
    }

    public void noteCollected(String id) {
        database.send(sql -> sql.queue("update background_runs set collected = 1 where id = ?", id));
    }

    public void end(String id, String replyJson) {
        database.send(sql -> {
            sql.queue(
                    "update background_runs set reply = ?, updated_at = ? where id = ?", replyJson, clock.millis(), id);
            sql.first("select family from background_runs where id = ?", row -> row.getString(1), id)
                    .ifPresent(chain -> Journal.addBytes(sql, chain, replyJson.length()));
        });
    }

    private void update(String id, String assignment, Object value) {
        database.send(sql -> sql.queue(
                "update background_runs set " + assignment + ", updated_at = ? where id = ? and reply = ''",
                value,
                clock.millis(),
                id));
    }

    private List<BackgroundRecord> select(String condition, String value) {
        return database.peek(sql -> sql.list(SELECT + condition, BackgroundRecords::read, owner, value));
    }

    private static BackgroundRecord read(Row row) throws SQLException {
        return new BackgroundRecord(
                row.getString("id"),
                row.getString("current_run"),
                row.getString("session"),
                row.getBoolean("dry_run"),
                row.getLong("timeout_ms"),
                row.getInt("restarts"),
                Instant.ofEpochMilli(row.getLong("started_at")),
                Instant.ofEpochMilli(row.getLong("updated_at")),
                Json.parse(row.getString("logs")).valueStream().map(Json::text).toList(),
                row.getString("reply"),
                row.getBoolean("cancelled"),
                row.getBoolean("collected"));
    }
}
