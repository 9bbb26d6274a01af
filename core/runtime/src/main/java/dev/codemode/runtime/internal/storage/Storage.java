package dev.codemode.runtime.internal.storage;

import dev.codemode.connectors.oauth.Vault;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where state is kept: in the home, or in PostgreSQL. The first configuration that is read decides, for good. */
public final class Storage {
    private final Path home;
    private final Databases databases;
    private final Encryption encryption;
    private @Nullable Place place;

    private record Place(String name, Database database, EncryptedLogins logins) {}

    public Storage(Path home) {
        this(home, new Databases());
    }

    public Storage(Path home, Databases databases) {
        this.home = home;
        this.databases = databases;
        this.encryption = new Encryption(home);
    }

    /** Opens nothing. Returns whether that is the place in use, which a later setting cannot change. */
    public synchronized boolean choose(Optional<PostgresUrl> url) {
        String name = url.map(PostgresUrl::toString).orElse("SQLite");
        if (place == null) {
            Database database = url.map(databases::postgres).orElseGet(() -> databases.sqlite(homeFile()));
            place = new Place(name, database, url.isPresent() ? loginsIn(database) : loginsInHome());
        }
        return place.name().equals(name);
    }

    /** Takes the place of any setting. */
    public synchronized void keepNothing() {
        place = new Place("SQLite", Database.scratch(home), loginsInHome());
    }

    public synchronized String name() {
        return Objects.requireNonNull(place).name();
    }

    public synchronized Database database() {
        return Objects.requireNonNull(place).database();
    }

    public Encryption encryption() {
        return encryption;
    }

    public synchronized EncryptedLogins logins() {
        return Objects.requireNonNull(place).logins();
    }

    public Path homeFile() {
        return home.resolve("codemode.db");
    }

    public Database homeDatabase() {
        return Database.sqlite(homeFile());
    }

    public Vault.Folder homeLogins() {
        return new Vault.Folder(home.resolve("tokens"));
    }

    private EncryptedLogins loginsInHome() {
        return new EncryptedLogins(homeLogins(), homeLogins()::names, encryption, false);
    }

    private EncryptedLogins loginsIn(Database database) {
        StoredLogins logins = new StoredLogins(database);
        return new EncryptedLogins(logins, logins::names, encryption, true);
    }
}
