package dev.codemode.runtime.internal.storage;

import dev.codemode.connectors.config.PrivateFiles;
import dev.codemode.connectors.oauth.Vault;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Logins, in the database. Nodes have to share one, since using a refresh token may spend it. */
public record StoredLogins(Database database) implements Vault {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    public static int write(Sql sql, String name, String text) {
        return sql.update(
                "insert into logins values (?, ?) on conflict (name) do update set json = excluded.json", name, text);
    }

    List<String> names() {
        return database.peek(sql -> sql.list("select name from logins", row -> row.getString(1)));
    }

    @Override
    public Optional<String> read(String name) {
        return database.peek(sql -> sql.first("select json from logins where name = ?", row -> row.getString(1), name));
    }

    @Override
    public void write(String name, String text) {
        database.commitDurably(sql -> write(sql, name, text));
    }

    @Override
    public <T> T exclusively(String name, PrivateFiles.Work<T> work) throws IOException {
        try (Locks.Held _ = database.locks()
                .lock("login " + name, PATIENCE)
                .orElseThrow(() -> new IOException("another node does not let go of it"))) {
            return work.run();
        } catch (InterruptedException _) {
            throw new InterruptedIOException();
        }
    }

    @Override
    public String toString() {
        return "the table logins";
    }
}
