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

    /** One that is done stays until it is too old, since it answers for its key. Any other could be tried again. */
    @Override
    public void release(Sql sql, String chain) {
        sql.queue("update jobs set reply = '', argument = '{}' where family = ? and state = 'DONE'", chain);
        sql.queue("delete from jobs where family = ? and state <> 'DONE' and ended_at is not null", chain);
    }
}
