package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/** Sessions of one kind of HTTP client. They are stored, so that they hold on every node and across restarts. */
public final class Visits {
    private static final int MAX_PER_USER = 10_000;

    /** The details are whatever its opener wanted kept. */
    public record Visit(String owner, JsonNode details) {}

    private final Database database;
    private final String kind;
    private final Duration idleTime;

    Visits(Database database, String kind, Duration idleTime) {
        this.database = database;
        this.kind = kind;
        this.idleTime = idleTime;
    }

    /** Returns its id, which is not stored, and cannot be guessed. Past a user's limit their idlest session ends. */
    public String open(Visit visit) {
        String id = UUID.randomUUID().toString();
        database.change(sql -> {
            sql.update("delete from visits where expires_at < ?", System.currentTimeMillis());
            sql.update(
                    "insert into visits values (?, ?, ?, ?, ?)",
                    Json.digest(id),
                    kind,
                    visit.owner(),
                    Json.write(visit.details()),
                    expiry());
            sql.update("""
                    delete from visits where digest =
                        (select digest from visits where owner = ? and kind = ? order by expires_at desc limit 1 offset ?)
                    """, visit.owner(), kind, MAX_PER_USER);
        });
        return id;
    }

    /** Counts as a use. */
    public Optional<Visit> find(String id) {
        Optional<Map.Entry<Visit, Long>> found = database.read(sql -> sql.first(
                "select owner, details, expires_at from visits where digest = ? and kind = ? and expires_at > ?",
                row -> Map.entry(new Visit(row.getString(1), Json.parse(row.getString(2))), row.getLong(3)),
                Json.digest(id),
                kind,
                System.currentTimeMillis()));
        // Renewing it each time would make every request a write.
        if (found.isPresent() && expiry() - found.get().getValue() > idleTime.toMillis() / 100) {
            database.write(
                    sql -> sql.update("update visits set expires_at = ? where digest = ?", expiry(), Json.digest(id)));
        }
        return found.map(Map.Entry::getKey);
    }

    public void close(String id) {
        database.write(sql -> sql.update("delete from visits where digest = ? and kind = ?", Json.digest(id), kind));
    }

    private long expiry() {
        return System.currentTimeMillis() + idleTime.toMillis();
    }
}
