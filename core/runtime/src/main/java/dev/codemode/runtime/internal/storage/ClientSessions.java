package dev.codemode.runtime.internal.storage;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/** Sessions of one kind of HTTP client. They are stored, so that they hold on every node and across restarts. */
public final class ClientSessions {
    private static final int MAX_PER_USER = 10_000;

    /** The details are whatever its opener wanted kept. */
    public record Session(String owner, JsonNode details) {}

    private final Database database;
    private final String kind;
    private final Duration idleTime;
    private final InstantSource clock;

    public ClientSessions(Database database, String kind, Duration idleTime, InstantSource clock) {
        this.database = database;
        this.kind = kind;
        this.idleTime = idleTime;
        this.clock = clock;
    }

    /** Drops the sessions of all kinds that have ended. */
    public static void sweep(Database database, InstantSource clock) {
        database.send(sql -> sql.queue("delete from visits where expires_at < ?", clock.millis()));
    }

    /** Returns its id, which is not stored, and cannot be guessed. Past a user's limit their idlest session ends. */
    public String open(Session session) {
        String id = UUID.randomUUID().toString();
        database.send(sql -> {
            sql.queue(
                    "insert into visits values (?, ?, ?, ?, ?)",
                    Json.digest(id),
                    kind,
                    session.owner(),
                    Json.write(session.details()),
                    expiry());
            sql.queue("""
                    delete from visits where digest =
                        (select digest from visits where owner = ? and kind = ? order by expires_at desc limit 1 offset ?)
                    """, session.owner(), kind, MAX_PER_USER);
        });
        return id;
    }

    /** Counts as a use. */
    public Optional<Session> find(String id) {
        Optional<Map.Entry<Session, Long>> found = database.peek(sql -> sql.first(
                "select owner, details, expires_at from visits where digest = ? and kind = ? and expires_at > ?",
                row -> Map.entry(new Session(row.getString(1), Json.parse(row.getString(2))), row.getLong(3)),
                Json.digest(id),
                kind,
                clock.millis()));
        // Renewing it each time would make every request a write.
        if (found.isPresent() && expiry() - found.get().getValue() > idleTime.toMillis() / 100) {
            database.send(
                    sql -> sql.queue("update visits set expires_at = ? where digest = ?", expiry(), Json.digest(id)));
        }
        return found.map(Map.Entry::getKey);
    }

    public void close(String id) {
        database.send(sql -> sql.queue("delete from visits where digest = ? and kind = ?", Json.digest(id), kind));
    }

    private long expiry() {
        return clock.millis() + idleTime.toMillis();
    }
}
