package dev.codemode.runtime.internal.agent;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Takes what models read and write off their users' savings. It is stored in batches, so that it costs no request a write. */
public final class ModelTraffic implements AutoCloseable {
    static final int CHARS_PER_TOKEN = 4;

    private static final System.Logger LOG = System.getLogger(ModelTraffic.class.getName());
    private static final Executor LATER =
            CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS, Thread::startVirtualThread);

    private final Database database;
    private final InstantSource clock;
    private final Map<String, Long> charsByUser = new ConcurrentHashMap<>();
    private final AtomicBoolean willStore = new AtomicBoolean();

    public ModelTraffic(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    void count(String user, long chars) {
        charsByUser.merge(user, chars, Long::sum);
        if (willStore.compareAndSet(false, true)) {
            LATER.execute(this::store);
        }
    }

    /** Adds to a user's figures of today. */
    void add(Sql sql, String user, int runs, long tokens) {
        sql.queue("""
                insert into savings values (?, ?, ?, ?)
                on conflict (owner, day) do update set runs = savings.runs + excluded.runs, tokens = savings.tokens + excluded.tokens
                """, user, today().toEpochDay(), runs, tokens);
    }

    LocalDate today() {
        return LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    }

    synchronized void store() {
        willStore.set(false);
        for (String user : List.copyOf(charsByUser.keySet())) {
            long chars = Objects.requireNonNull(charsByUser.remove(user));
            try {
                database.send(sql -> add(sql, user, 0, -Math.ceilDiv(chars, CHARS_PER_TOKEN)));
            } catch (StoreException e) {
                charsByUser.merge(user, chars, Long::sum);
                LOG.log(DEBUG, "the next batch will have these too", e);
            }
        }
    }

    @Override
    public void close() {
        store();
    }
}
