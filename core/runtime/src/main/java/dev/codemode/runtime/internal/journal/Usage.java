package dev.codemode.runtime.internal.journal;

import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import java.sql.SQLException;

/**
 * What one user has stored.
 *
 * @param oldestUse when their least recently used chain was last used
 */
record Usage(long journalBytes, long resultsBytes, long oldestUse) {
    /** The columns that {@link #read} takes, of the owner in {@code asked.owner}. Each is one look into an index. */
    static final String COLUMNS = """
            (select sum(journal_bytes) from owner_usage where owner = asked.owner) as journal_bytes,
            (select sum(results_bytes) from owner_usage where owner = asked.owner) as results_bytes,
            (select min(used_at) from families where owner = asked.owner and keyed = 0) as oldest,
            (select min(used_at) from families where owner = asked.owner and keyed = 1) as oldest_keyed
            """;

    static Usage of(Sql sql, String owner) {
        return sql.first("select " + COLUMNS + " from (select ? as owner) as asked", Usage::read, owner)
                .orElseThrow();
    }

    static Usage read(Row row) throws SQLException {
        return new Usage(
                row.getLong("journal_bytes"),
                row.getLong("results_bytes"),
                Math.min(timeIn(row, "oldest"), timeIn(row, "oldest_keyed")));
    }

    private static long timeIn(Row row, String column) throws SQLException {
        return row.has(column) ? row.getLong(column) : Long.MAX_VALUE;
    }
}
