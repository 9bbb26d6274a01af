package dev.codemode.runtime.internal.storage;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/** Sessions of one kind of HTTP client. They are stored, so that they hold on every node and across restarts. */
public final class ClientSessions {
    private static final int MAX_PER_USER = 10_000;
    private static final Duration ONCE_PATIENCE = Duration.ofMinutes(1);

    /** Gives the details that are to be kept of it. */
    public interface Work {
        JsonNode get() throws InterruptedException;
    }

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
        add(id, session);
        return id;
    }

    private void add(String id, Session session) {
        database.send(sql -> {
            sql.queue(
                    "insert into visits values (?, ?, ?, ?, ?) on conflict (digest) do update set details = excluded.details, expires_at = excluded.expires_at",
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

    /**
     * Does the work unless it has been done under this id, on any node, and returns the details that it gave. Meanwhile
     * they are an empty object, which is what is left if the process dies. Work that throws counts as not done.
     */
    public JsonNode once(String id, String owner, Work work) throws InterruptedException {
        try (Locks.Held _ = database.locks()
                .lock("once " + id, ONCE_PATIENCE)
                .orElseThrow(() -> new IllegalArgumentException("this was sent before, and is still being done"))) {
            Optional<Session> done = find(id);
            if (done.isPresent()) {
                return done.get().details();
            }
            add(id, new Session(owner, Json.object()));
            try {
                JsonNode details = work.get();
                database.send(sql -> sql.queue(
                        "update visits set details = ? where digest = ?", Json.write(details), Json.digest(id)));
                return details;
            } catch (RuntimeException e) {
                close(id);
                throw e;
            }
        }
    }

    public void close(String id) {
        database.send(sql -> sql.queue("delete from visits where digest = ? and kind = ?", Json.digest(id), kind));
    }

    private long expiry() {
        return clock.millis() + idleTime.toMillis();
    }
}
