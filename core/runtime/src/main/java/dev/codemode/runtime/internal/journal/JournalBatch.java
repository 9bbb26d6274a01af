package dev.codemode.runtime.internal.journal;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.time.InstantSource;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers one run's changes to the journal, and decides when they are stored. */
final class JournalBatch {
    /** What a row takes beside its long texts. */
    static final int ROW_BYTES = 300;

    private static final System.Logger LOG = System.getLogger(JournalBatch.class.getName());
    private static final Executor SOON =
            CompletableFuture.delayedExecutor(500, MILLISECONDS, Thread::startVirtualThread);

    /** Beyond this much, what is gathered is stored at once, while the script works on it. */
    private static final int LARGE_CHARS = 100_000;

    /** While more than this has yet to be stored, the next answer has to wait. */
    private static final long MAX_GATHERED_CHARS = 4_000_000;

    /** Makes the change, and returns about how many bytes it has stored. */
    interface Change {
        long apply(Sql sql);
    }

    private final Database database;
    private final InstantSource clock;
    private final String chain;
    private final AtomicBoolean willStore = new AtomicBoolean();

    /** Anybody can add to this at any time. Only a transaction takes from it, and they go one at a time. */
    private final Queue<Change> gathered = new ConcurrentLinkedQueue<>();

    private final AtomicLong gatheredChars = new AtomicLong();

    JournalBatch(Database database, InstantSource clock, String chain) {
        this.database = database;
        this.clock = clock;
        this.chain = chain;
    }

    /** Queues the statement, and returns about how many bytes it stores. */
    static long store(Sql sql, String statement, @Nullable Object... values) {
        sql.queue(statement, values);
        long bytes = ROW_BYTES;
        for (Object value : values) {
            bytes += value instanceof String text && text.length() > ROW_BYTES ? text.getBytes(UTF_8).length : 0;
        }
        return bytes;
    }

    void add(Change change) {
        gathered.add(change);
    }

    /** Changes are forgotten only after a commit: what a failed transaction held is tried again with the next. */
    <T> T transaction(boolean durable, Function<Sql, T> more) {
        return transaction(durable, _ -> 0, more);
    }

    /** With one more change, which is not tried again if the transaction fails. */
    synchronized <T> T transaction(boolean durable, Change once, Function<Sql, T> more) {
        long chars = gatheredChars.get();
        List<Change> changes = List.copyOf(gathered);
        Function<Sql, T> work = sql -> {
            long bytes = 0;
            for (Change change : changes) {
                bytes += change.apply(sql);
            }
            bytes += once.apply(sql);
            sql.queue("update families set bytes = bytes + ?, used_at = ? where id = ?", bytes, clock.millis(), chain);
            return more.apply(sql);
        };
        T result = durable ? database.commitDurably(work) : database.commit(work);
        changes.forEach(_ -> gathered.remove());
        gatheredChars.addAndGet(-chars);
        return result;
    }

    void storeInTime(int moreChars) {
        if (gatheredChars.getAndAdd(moreChars) > MAX_GATHERED_CHARS) {
            var _ = transaction(false, _ -> true);
        } else if (moreChars > LARGE_CHARS) {
            Thread.startVirtualThread(this::storeSoFar);
        } else {
            storeSoon();
        }
    }

    void storeSoon() {
        if (willStore.compareAndSet(false, true)) {
            SOON.execute(this::storeSoFar);
        }
    }

    private void storeSoFar() {
        willStore.set(false);
        try {
            if (!gathered.isEmpty()) {
                var _ = transaction(false, _ -> true);
            }
        } catch (StoreException e) {
            LOG.log(DEBUG, "the run's next transaction will try again", e);
        }
    }
}
