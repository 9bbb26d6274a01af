package dev.codemode.runtime.internal.storage;

import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;

/** The nodes that work on a database. Each holds a lock of its id for as long as it lives. */
public record NodeRegistry(Database database, InstantSource clock) {
    /** Adds a node, and forgets those that have died. The node counts as alive until the lock is closed. */
    public Locks.Held join(String id) {
        Locks.Held alive = database.locks().tryLock(id).orElseThrow();
        List<String> dead = database.peek(NodeRegistry::all).stream()
                .filter(node -> !database.locks().isHeld(node))
                .toList();
        database.send(sql -> {
            dead.forEach(gone -> sql.queue("delete from nodes where id = ?", gone));
            sql.queue("insert into nodes values (?, ?)", id, clock.millis());
        });
        return alive;
    }

    /** The ids of those that are alive, oldest first. */
    public List<String> alive() {
        return database.read(NodeRegistry::all).stream()
                .filter(database.locks()::isHeld)
                .toList();
    }

    private static List<String> all(Sql sql) {
        return sql.list("select id from nodes order by started_at", row -> row.getString(1));
    }
}
