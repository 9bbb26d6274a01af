package dev.codemode.runtime.internal.jobs;

import dev.codemode.runtime.internal.journal.JournalPruner;
import dev.codemode.store.Sql;

/** Keeps the chain of a job that may be tried again, since without it the job would repeat its writes. */
public final class JobRetention implements JournalPruner.Dependents {
    @Override
    public String needs(String chainColumn) {
        return "exists (select 1 from jobs where family = %s and state <> 'DONE' and (ended_at is null or ended_at >= ?))"
                .formatted(chainColumn);
    }

    @Override
    public void delete(Sql sql, String chain) {
        sql.update("delete from jobs where family = ?", chain);
    }
}
