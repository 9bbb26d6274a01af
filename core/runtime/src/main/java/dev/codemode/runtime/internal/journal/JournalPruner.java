package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.settings.Retention;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;

/** Keeps the journal within its retention. */
public record JournalPruner(Database database, Retention retention, Dependents dependents, InstantSource clock) {
    /** Each run adds one chain, so dropping more than one keeps up without making any run wait long. */
    private static final int DROPS_PER_RUN = 200;

    /** Rows outside the journal that belong to a chain, and may still need it. */
    public interface Dependents {
        /**
         * An SQL condition that holds while the chain must be kept. Its one parameter is the time, in milliseconds
         * since the epoch, before which things are too old to keep.
         */
        String needs(String chainColumn);

        void delete(Sql sql, String chain);
    }

    /**
     * Drops the chains that are too old, then the least recently used until the rest fit. Never one that is running or
     * still needed.
     */
    void prune(Sql sql) {
        long oldest = clock.millis() - retention.journalAge().toMillis();
        if (!isOverfull(sql) && sql.number("select min(used_at) from families") >= oldest) {
            return;
        }
        record Candidate(String id, long usedAt) {}
        List<Candidate> candidates = sql.list(
                "select id, used_at from families where not (%s) order by used_at limit ?"
                        .formatted(dependents.needs("families.id")),
                row -> new Candidate(row.getString(1), row.getLong(2)),
                oldest,
                DROPS_PER_RUN);
        for (Candidate chain : candidates) {
            if ((chain.usedAt() < oldest || isOverfull(sql))
                    && !database.locks().isHeld(chain.id())) {
                dependents.delete(sql, chain.id());
                sql.update("delete from families where id = ?", chain.id());
            }
        }
    }

    private boolean isOverfull(Sql sql) {
        return sql.number("select bytes from usage where name = 'journal'") > retention.journalBytes();
    }
}
