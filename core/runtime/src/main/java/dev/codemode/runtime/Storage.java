package dev.codemode.runtime;

import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.oauth.Vault;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.store.Sql;
import dev.codemode.store.Transfer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    static Optional<PostgresUrl> read(Section section, Variables variables, Secrets secrets) {
        Optional<String> text = section.string().map(variables::expand);
        try {
            variables.lacking().ifPresent(what -> {
                throw new IllegalArgumentException("uses " + what);
            });
            Optional<PostgresUrl> url = text.filter(given -> !given.isEmpty()).map(PostgresUrl::new);
            // A password that is also the product's name, as in many examples, would be cut out of every reply.
            url.map(PostgresUrl::password)
                    .filter(password -> !List.of("codemode", "postgres").contains(password))
                    .ifPresent(password -> new SecretSpotter(secrets::learn).add(section.path(), password));
            return url;
        } catch (IllegalArgumentException e) {
            section.problem(String.valueOf(e.getMessage()));
            return Optional.empty();
        }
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

    /** Returns the number of rows by table. The home stays as it is. */
    Map<String, Long> copyHomeTo(PostgresUrl url) {
        if (!Files.exists(homeFile())) {
            throw new IllegalArgumentException("there is nothing to copy: " + homeFile() + " does not exist");
        }
        try (Database from = homeDatabase();
                Database to = Database.postgres(url)) {
            List<String> running = from.read(
                    sql -> sql.list("select family from runs where state = 'RUNNING'", row -> row.getString(1)));
            if (!Node.alive(from).isEmpty() || running.stream().anyMatch(from.locks()::isHeld)) {
                throw new IllegalArgumentException(
                        "a server or a run is using " + home + "; stop it first, or its work would be done twice");
            }
            return Transfer.copy(from, to, sql -> homeLogins().names().forEach(name -> copyLogin(name, sql)));
        }
    }

    private void copyLogin(String name, Sql target) {
        try {
            homeLogins().read(name).ifPresent(text -> StoredLogins.write(target, name, text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path homeFile() {
        return home.resolve("codemode.db");
    }

    private Database homeDatabase() {
        return Database.sqlite(homeFile());
    }

    private Vault.Folder homeLogins() {
        return new Vault.Folder(home.resolve("tokens"));
    }
}
