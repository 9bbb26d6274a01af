package dev.codemode.runtime;

import dev.codemode.connectors.oauth.Vault;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where state is kept: in the home, or in PostgreSQL. The first configuration that is read decides, for good. */
final class Storage {
    private final Path home;
    private @Nullable Place place;

    private record Place(String name, Database database, Vault logins) {}

    Storage(Path home) {
        this.home = home;
    }

    /** Opens nothing. Returns whether that is the place in use, which a later setting cannot change. */
    synchronized boolean choose(Optional<PostgresUrl> url) {
        String name = url.map(PostgresUrl::toString).orElse("SQLite");
        if (place == null) {
            Database database = url.map(Database::postgres).orElseGet(this::homeDatabase);
            place = new Place(name, database, url.isPresent() ? new StoredLogins(database) : homeLogins());
        }
        return place.name().equals(name);
    }

    /** Takes the place of any setting. */
    synchronized void keepNothing() {
        place = new Place("SQLite", Database.scratch(home), homeLogins());
    }

    synchronized String name() {
        return Objects.requireNonNull(place).name();
    }

    synchronized Database database() {
        return Objects.requireNonNull(place).database();
    }

    synchronized Vault logins() {
        return Objects.requireNonNull(place).logins();
    }

    Path homeFile() {
        return home.resolve("codemode.db");
    }

    Database homeDatabase() {
        return Database.sqlite(homeFile());
    }

    Vault.Folder homeLogins() {
        return new Vault.Folder(home.resolve("tokens"));
    }
}
