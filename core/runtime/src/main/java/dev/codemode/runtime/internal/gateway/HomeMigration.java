package dev.codemode.runtime.internal.gateway;

import dev.codemode.connectors.oauth.Vault;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.storage.NodeRegistry;
import dev.codemode.runtime.internal.storage.Storage;
import dev.codemode.runtime.internal.storage.StoredLogins;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.store.Sql;
import dev.codemode.store.Transfer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;

/** Copies all that a home holds to an empty PostgreSQL database. The home stays as it is. */
public record HomeMigration(Path home, InstantSource clock) {
    /** Returns the number of rows by table. */
    public Map<String, Long> copyTo(String url) {
        PostgresUrl target = parse(url);
        Storage storage = new Storage(home);
        if (!Files.exists(storage.homeFile())) {
            throw new IllegalArgumentException("there is nothing to copy: " + storage.homeFile() + " does not exist");
        }
        try (Database from = storage.homeDatabase();
                Database to = Database.postgres(target)) {
            if (Journal.hasRunUnderWay(from)
                    || !new NodeRegistry(from, clock).alive().isEmpty()) {
                throw new IllegalArgumentException(
                        "a server or a run is using " + home + "; stop it first, or its work would be done twice");
            }
            return Transfer.copy(from, to, sql -> copyLogins(storage.homeLogins(), sql));
        }
    }

    private static PostgresUrl parse(String url) {
        try {
            return new PostgresUrl(url);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the database " + e.getMessage(), e);
        }
    }

    private static void copyLogins(Vault.Folder logins, Sql target) {
        try {
            for (String name : logins.names()) {
                logins.read(name).ifPresent(text -> StoredLogins.write(target, name, text));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
