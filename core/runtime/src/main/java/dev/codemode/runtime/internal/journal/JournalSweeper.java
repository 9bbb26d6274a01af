package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.settings.Retention;
import dev.codemode.store.Database;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Gatherers;

/** Drops what has grown too old, also of users who no longer run anything. */
public record JournalSweeper(
        Database database, Retention retention, JournalPruner.Dependents dependents, InstantSource clock) {
    private static final int DROPPED_TOGETHER = 500;

    public void sweep() {
        for (String owner :
                database.peek(sql -> sql.list("select distinct owner from owner_usage", row -> row.getString(1)))) {
            JournalPruner pruner = new JournalPruner(database, retention, dependents, owner, clock);
            for (boolean hasMore = true; hasMore; ) {
                hasMore = pruner.dropOld();
            }
        }
        dropIdleSessions();
        database.send(sql -> sql.queue(
                "delete from audit where at < ?",
                clock.millis() - retention.auditAge().toMillis()));
    }

    /** With their results. A session stays while the journal has a run that could be resumed with its history. */
    private void dropIdleSessions() {
        long oldest = clock.millis() - retention.journalAge().toMillis();
        List<String> idle = database.peek(sql -> sql.list(
                "select name from sessions where used_at < ? except select history_session from families",
                row -> row.getString(1),
                oldest));
        idle.stream()
                .gather(Gatherers.windowFixed(DROPPED_TOGETHER))
                .forEach(names -> database.send(sql -> {
                    for (String name : names) {
                        sql.queue("delete from sessions where name = ? and used_at < ?", name, oldest);
                        sql.queue(
                                "delete from results where session = ? and not exists (select 1 from sessions where name = ?)",
                                name,
                                name);
                    }
                }));
    }
}
