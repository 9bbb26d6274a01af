package dev.codemode.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The {@code $results} of one user's sessions. The {@link JournalPruner} evicts the oldest; indexes never shift. */
public final class ResultHistory {
    private static final long CACHED_CHARS = 16_000_000;

    /** What a row takes beside its text, so that many tiny results are bounded too. */
    private static final int ROW_BYTES = 100;

    /** A smaller result is read together with its id, and not cached. */
    private static final int CACHED_FROM_BYTES = 10_000;

    /** Large results as they are stored, by row id. Another process may evict a row, so the database still says whether one exists. */
    public static final class Recent {
        private final Lazy<Cache<Long, String>> texts = new Lazy<>(() -> Caffeine.newBuilder()
                .maximumWeight(CACHED_CHARS)
                .<Long, String>weigher((_, json) -> json.length() + ROW_BYTES)
                .build());
    }

    private final Database database;
    private final Secrets secrets;
    private final Recent recent;
    private final String owner;
    private final long maxBytes;
    private final InstantSource clock;

    public ResultHistory(
            Database database, Secrets secrets, Recent recent, String owner, long maxBytes, InstantSource clock) {
        this.database = database;
        this.secrets = secrets;
        this.recent = recent;
        this.owner = owner;
        this.maxBytes = maxBytes;
        this.clock = clock;
    }

    /** Whether a result can be kept at all. One that cannot would only push out all the others first. */
    public boolean canKeep(String json) {
        return bytes(json) <= maxBytes;
    }

    /** The statements that add a run's result, and give the run its index. The session's row puts its results in order. */
    public Consumer<Sql> appending(String session, String run, String json) {
        String sealed = secrets.seal(json);
        long bytes = bytes(json);
        return sql -> {
            sql.queue(
                    "insert into sessions values (?, 1, ?) on conflict (name) do update set size = sessions.size + 1, used_at = excluded.used_at",
                    session,
                    clock.millis());
            sql.queue(
                    "insert into results (session, position, bytes, json, owner) select name, size - 1, ?, ?, ? from sessions where name = ?",
                    bytes,
                    sealed,
                    owner,
                    session);
            sql.queue(
                    "update runs set result_index = (select size - 1 from sessions where name = ?) where id = ?",
                    session,
                    run);
        };
    }

    /** The result as JSON, or nothing if it was evicted. */
    public Optional<String> read(String session, int index) {
        return database.peek(sql -> sql.first(
                        "select id, case when bytes < ? then json else '' end from results where session = ? and position = ?",
                        row -> Map.entry(row.getLong(1), row.getString(2)),
                        CACHED_FROM_BYTES,
                        session,
                        index))
                .flatMap(found -> found.getValue().isEmpty() ? large(found.getKey()) : Optional.of(found.getValue()))
                .map(secrets::unseal);
    }

    public List<Integer> keptIndexes(String session, int size) {
        return database.peek(sql -> sql.list(
                "select position from results where session = ? and position < ? order by position",
                row -> row.getInt(1),
                session,
                size));
    }

    private Optional<String> large(long id) {
        Cache<Long, String> texts = recent.texts.get();
        return Optional.ofNullable(texts.getIfPresent(id)).or(() -> {
            Optional<String> text = database.peek(
                    sql -> sql.first("select json from results where id = ?", row -> row.getString(1), id));
            text.ifPresent(json -> texts.put(id, json));
            return text;
        });
    }

    private static long bytes(String json) {
        return (long) json.getBytes(UTF_8).length + ROW_BYTES;
    }
}
