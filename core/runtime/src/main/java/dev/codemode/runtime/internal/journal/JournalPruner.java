package dev.codemode.runtime.internal.journal;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.settings.Retention;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Database;
import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps one user's journal and results within their retention. It chooses what to drop before it begins to write, so
 * that nobody waits for the choosing.
 */
public final class JournalPruner {
    private static final System.Logger LOG = System.getLogger(JournalPruner.class.getName());
    private static final int DROPPED_TOGETHER = 200;

    /** This much of a budget is freed beyond what is needed, or every run of a full journal would have to prune. */
    private static final int SLACK_DIVISOR = 100;

    /** Most failed runs are never resumed, and calls of unmarked tools count as writes. Kept for long, they would fill the journal. */
    private static final Duration TIME_TO_RESUME = Duration.ofDays(1);

    /**
     * The chains that may go for space. One with a key must not, nor one that is paused, nor one that has
     * lately written and not succeeded: without its record, a retry would make the same writes again.
     */
    private static final String EXPENDABLE = """
            select families.id, used_at, bytes, latest.state from families
            join runs latest on latest.sequence = (select max(sequence) from runs where family = families.id)
            where families.owner = ? and keyed = 0 and families.id <> ? and latest.state <> 'PAUSED'
            and (latest.state in ('OK', 'RUNNING') and latest.dry_run = 0 or used_at < ? or not exists (%s))
            order by used_at limit ?
            """.formatted(effectsIn("families.id"));

    /** Rows outside the journal that belong to a chain, and may still need it. */
    public interface Dependents {
        /**
         * An SQL condition that holds while the chain must be kept. Its one parameter is the time, in milliseconds
         * since the epoch, before which things are too old to keep.
         */
        String needs(String chainColumn);

        /** Gives up what they count towards the chain's size. */
        void release(Sql sql, String chain);
    }

    private record Chain(String id, long usedAt, long bytes, boolean isRunning) {
        static Chain read(Row row) throws SQLException {
            return new Chain(
                    row.getString(1),
                    row.getLong(2),
                    row.getLong(3),
                    row.getString(4).equals("RUNNING"));
        }
    }

    private final Database database;
    private final Retention retention;
    private final Dependents dependents;
    private final String owner;
    private final InstantSource clock;
    private final Lock turn = new ReentrantLock();

    public JournalPruner(
            Database database, Retention retention, Dependents dependents, String owner, InstantSource clock) {
        this.database = database;
        this.retention = retention;
        this.dependents = dependents;
        this.owner = owner;
        this.clock = clock;
    }

    /** Makes room for a new chain, or refuses it. */
    void admit(long journalBytes) throws Refusal {
        if (journalBytes <= retention.journalBytes()) {
            return;
        }
        turn.lock();
        try {
            dropOld();
            if (!makeRoom("")) {
                throw new Refusal(
                        ErrorCode.LIMIT_EXCEEDED,
                        "Your journal is full (retention.journalMb) of runs that must be kept, so that no write is repeated: those that are paused, have an idempotency key, or stopped after a write in the last day. Nothing was run",
                        "They can still be resumed. Tell the user: there is room again when some have finished or are %d days old, or when retention.journalMb is raised."
                                .formatted(retention.journalAge().toDays()));
            }
        } finally {
            turn.unlock();
        }
    }

    /** For when a run of this chain has ended. Whatever fails here, or is left to another thread, the next run does. */
    void prune(Usage usage, String chain) {
        if (!turn.tryLock()) {
            return;
        }
        try {
            if (usage.oldestUse() < oldestKept()) {
                dropOld();
            }
            if (usage.journalBytes() > retention.journalBytes()) {
                var _ = makeRoom(chain);
            }
            if (usage.resultsBytes() > retention.resultsBytes()) {
                evictResults();
            }
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot prune the journal: {0}", e.getMessage());
        } finally {
            turn.unlock();
        }
    }

    /** Returns whether there may be more to drop. */
    boolean dropOld() {
        long oldest = oldestKept();
        List<Chain> old = database.peek(sql -> sql.list(
                """
                select id, used_at, bytes, (select state from runs where family = families.id order by sequence desc limit 1)
                from families where owner = ? and keyed in (0, 1) and used_at < ? and not (%s) limit ?
                """.formatted(dependents.needs("families.id")), Chain::read, owner, oldest, oldest, DROPPED_TOGETHER));
        List<Chain> idle = old.stream().filter(chain -> !isUnderWay(chain)).toList();
        drop(idle);
        return idle.size() == DROPPED_TOGETHER;
    }

    /** Drops the least recently used. Returns whether the rest fit, not counting the runs that are under way. */
    private boolean makeRoom(String spared) {
        long abandonedBefore = clock.millis() - TIME_TO_RESUME.toMillis();
        Set<String> interrupted = new HashSet<>();
        while (true) {
            long excess = usage().journalBytes() - retention.journalBytes();
            if (excess <= 0) {
                return true;
            }
            long underWay = 0;
            List<Chain> going = new ArrayList<>();
            int limit = DROPPED_TOGETHER + interrupted.size();
            int knownBefore = interrupted.size();
            for (Chain chain :
                    database.peek(sql -> sql.list(EXPENDABLE, Chain::read, owner, spared, abandonedBefore, limit))) {
                if (excess <= 0 && chain.bytes() > excess + retention.journalBytes() / SLACK_DIVISOR) {
                    break;
                } else if (isUnderWay(chain)) {
                    underWay += chain.bytes();
                } else if (chain.isRunning() && chain.usedAt() >= abandonedBefore && hasEffects(chain)) {
                    interrupted.add(chain.id());
                } else {
                    going.add(chain);
                    excess -= chain.bytes();
                }
            }
            drop(going);
            if (excess <= 0 || (going.isEmpty() && interrupted.size() == knownBefore)) {
                return excess <= underWay;
            }
        }
    }

    /** A chain that has been resumed since it was chosen has another time, and stays. */
    private void drop(List<Chain> chains) {
        String delete = "delete from families where id = ? and used_at = ? and not (%s)"
                .formatted(dependents.needs("families.id"));
        if (!chains.isEmpty()) {
            database.send(sql -> chains.forEach(chain -> {
                dependents.release(sql, chain.id());
                sql.queue(delete, chain.id(), chain.usedAt(), oldestKept());
            }));
        }
    }

    /** The oldest go first. */
    private void evictResults() {
        record Result(long id, long bytes) {}
        long slack = retention.resultsBytes() / SLACK_DIVISOR;
        for (long excess = usage().resultsBytes() - retention.resultsBytes(); excess > 0; ) {
            long lastToGo = -1;
            for (Result result : database.peek(sql -> sql.list(
                    "select id, bytes from results where owner = ? order by id limit ?",
                    row -> new Result(row.getLong(1), row.getLong(2)),
                    owner,
                    10 * DROPPED_TOGETHER))) {
                if (excess <= 0 && result.bytes() > excess + slack) {
                    break;
                }
                lastToGo = result.id();
                excess -= result.bytes();
            }
            long last = lastToGo;
            if (database.commit(sql -> sql.update("delete from results where owner = ? and id <= ?", owner, last))
                    == 0) {
                return;
            }
        }
    }

    private boolean isUnderWay(Chain chain) {
        return chain.isRunning() && database.locks().isHeld(chain.id());
    }

    private boolean hasEffects(Chain chain) {
        return database.peek(sql -> sql.number(effectsIn("?") + " limit 1", chain.id())) > 0;
    }

    private static String effectsIn(String chain) {
        return "select 1 from runs join calls on run = runs.id where family = " + chain
                + " and writes = 1 and calls.state in ('DONE', 'UNKNOWN')";
    }

    private Usage usage() {
        return database.peek(sql -> Usage.of(sql, owner));
    }

    private long oldestKept() {
        return clock.millis() - retention.journalAge().toMillis();
    }
}
