package dev.codemode.runtime.internal.gateway;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.store.Database;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;

/** Drops what has grown too old, about once an hour among all the processes that share the database. */
final class Housekeeping implements RunListener, AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Housekeeping.class.getName());
    private static final Duration INTERVAL = Duration.ofHours(1);

    private final Database database;
    private final Runnable sweep;
    private final InstantSource clock;
    private final AtomicLong nextLook = new AtomicLong();
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();

    Housekeeping(Database database, Runnable sweep, InstantSource clock) {
        this.database = database;
        this.sweep = sweep;
        this.clock = clock;
    }

    @Override
    public void afterEnd(FinishedRun run) {
        startIfDue();
    }

    /** Does not wait. */
    void startIfDue() {
        long now = clock.millis();
        long due = nextLook.get();
        if (now >= due && nextLook.compareAndSet(due, now + INTERVAL.toMillis())) {
            try {
                threads.execute(() -> sweepIfDue(now));
            } catch (RejectedExecutionException _) {
                // The gateway is closing.
            }
        }
    }

    /** Lets a sweep finish, or commands that run one script each would never get through one. */
    @Override
    public void close() {
        threads.close();
    }

    private void sweepIfDue(long now) {
        try {
            long last = database.peek(sql -> sql.number("select bytes from usage where name = 'swept at'"));
            if (Math.abs(now - last) >= INTERVAL.toMillis()) {
                database.send(sql -> sql.queue(
                        "insert into usage values ('swept at', ?) on conflict (name) do update set bytes = excluded.bytes",
                        now));
                // A database that has just been made, or upgraded, has nothing old.
                if (last > 0) {
                    sweep.run();
                }
            }
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot drop old records: {0}", e.getMessage());
        }
    }
}
