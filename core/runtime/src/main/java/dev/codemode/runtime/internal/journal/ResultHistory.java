package dev.codemode.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;

/** Every session's {@code $results}. When they outgrow their bound, the oldest go first; indexes never shift. */
public final class ResultHistory {
    private static final long CACHED_CHARS = 16_000_000;

    /** What a row takes beside its text, so that many tiny results are bounded too. */
    private static final int ROW_BYTES = 100;

    private final Database database;
    private final Secrets secrets;
    private final long maxBytes;

    /** By row id. Another process may evict a row, so the database still says whether one exists. */
    private final Lazy<Cache<Long, String>> recent = new Lazy<>(() -> Caffeine.newBuilder()
            .maximumWeight(CACHED_CHARS)
            .<Long, String>weigher((_, json) -> json.length() + ROW_BYTES)
            .build());

    public ResultHistory(Database database, Secrets secrets, long maxBytes) {
        this.database = database;
        this.secrets = secrets;
        this.maxBytes = maxBytes;
    }

    public int size(String session) {
        return database.read(sql -> size(sql, session));
    }

    /** Whether a result can be kept at all. One that cannot would only push out all the others first. */
    public boolean canKeep(String json) {
        return bytes(json) <= maxBytes;
    }

    /** Returns the result's index. */
    public int append(Sql sql, String session, String json) {
        int index = size(sql, session);
        sql.update(
                "insert into sessions values (?, ?) on conflict (name) do update set size = excluded.size",
                session,
                index + 1);
        sql.update(
                "insert into results (session, position, bytes, json) values (?, ?, ?, ?)",
                session,
                index,
                bytes(json),
                secrets.seal(json));
        while (sql.number("select bytes from usage where name = 'results'") > maxBytes) {
            sql.update("delete from results where id = (select min(id) from results)");
        }
        return index;
    }

    /** The result as JSON, or nothing if it was evicted. */
    public Optional<String> read(String session, int index) {
        return database.read(sql -> sql.first(
                        "select id from results where session = ? and position = ?",
                        row -> row.getLong(1),
                        session,
                        index)
                .map(id -> recent.get().get(id, _ -> load(sql, id))));
    }

    public List<Integer> keptIndexes(String session, int size) {
        return database.read(sql -> sql.list(
                "select position from results where session = ? and position < ? order by position",
                row -> row.getInt(1),
                session,
                size));
    }

    private static int size(Sql sql, String session) {
        return Math.toIntExact(sql.number("select size from sessions where name = ?", session));
    }

    private String load(Sql sql, long id) {
        return secrets.unseal(sql.first("select json from results where id = ?", row -> row.getString(1), id)
                .orElseThrow());
    }

    private static long bytes(String json) {
        return (long) json.getBytes(UTF_8).length + ROW_BYTES;
    }
}
