package dev.codemode.runtime.internal.journal;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Lets a person stop a run that another process, or another node, is at work on. */
public final class StopRequests {
    private static final System.Logger LOG = System.getLogger(StopRequests.class.getName());
    private static final Executor NEXT_POLL =
            CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS, Thread::startVirtualThread);

    /** Lasts until it is closed. */
    public interface Watch extends AutoCloseable {
        @Override
        void close();
    }

    private final Database database;
    private final Map<String, Runnable> stopsByRun = new ConcurrentHashMap<>();
    private final AtomicBoolean isPolling = new AtomicBoolean();

    public StopRequests(Database database) {
        this.database = database;
    }

    /** Asks whichever run of this one's chain is under way to stop. Returns false if none is. */
    public boolean request(Identity user, String run) {
        RunChain chain = database.peek(sql -> Journal.chainOf(sql, run))
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> Journal.noSuchRun(run));
        return database.locks().isHeld(chain.id()) && database.commit(sql -> request(sql, chain.id()));
    }

    /** The action is taken at most once, and not after the watch has been closed. */
    public Watch watch(String run, Runnable stop) {
        stopsByRun.put(run, stop);
        pollIfWanted();
        return () -> stopsByRun.remove(run);
    }

    /** A background run has a mark of its own, which also keeps it from being carried on. */
    private static boolean request(Sql sql, String chain) {
        if (sql.update("update background_runs set cancelled = 1 where family = ? and reply = ''", chain) > 0) {
            return true;
        }
        Optional<String> running = RunLog.latestRunId(sql, chain)
                .filter(id -> sql.number("select count(*) from runs where id = ? and state = 'RUNNING'", id) > 0);
        running.ifPresent(id -> sql.queue("insert into stop_requests values (?) on conflict do nothing", id));
        return running.isPresent();
    }

    private void pollIfWanted() {
        if (!stopsByRun.isEmpty() && isPolling.compareAndSet(false, true)) {
            NEXT_POLL.execute(this::poll);
        }
    }

    private void poll() {
        try {
            if (!stopsByRun.isEmpty()) {
                database.peek(sql -> sql.list("select run from stop_requests", row -> row.getString(1))).stream()
                        .filter(stopsByRun::containsKey)
                        .forEach(this::stop);
            }
        } catch (StoreException e) {
            LOG.log(DEBUG, "the next round will try again", e);
        } finally {
            isPolling.set(false);
            pollIfWanted();
        }
    }

    private void stop(String run) {
        // Closing the watch waits for this, so that the thread cannot have moved on to another run.
        stopsByRun.computeIfPresent(run, (_, stop) -> {
            stop.run();
            return null;
        });
        database.send(sql -> sql.queue("delete from stop_requests where run = ?", run));
    }
}
