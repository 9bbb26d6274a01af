package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.ServerTemplate;
import dev.codemode.runtime.internal.journal.AuditEntry;
import dev.codemode.runtime.internal.storage.Encryption;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Everybody's stored secrets, encrypted. Only a server's source is ever given a value. */
public record SecretStore(Database database, Encryption encryption, InstantSource clock) {
    private static final int MAX_PER_USER = 200;
    private static final int MAX_CHARS = 65_536;

    /** Among revisions, the key of the account's. It is no secret's name. */
    private static final String ACCOUNT = "";

    /** A secret as it is stored. */
    private record Stored(String owner, String name, String value) {
        String purpose() {
            return purposeOf(owner, name);
        }
    }

    void set(String owner, String name, String value) {
        if (!ServerTemplate.isSecretName(name)) {
            throw new IllegalArgumentException(
                    "a secret's name is 1 to 100 letters, digits, dots, dashes and underscores");
        }
        if (value.isEmpty() || value.length() > MAX_CHARS || value.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("a secret has 1 to " + MAX_CHARS + " characters, none of which is NUL");
        }
        String encrypted = encryption.encrypt(value, purposeOf(owner, name));
        var _ = database.commitDurably(sql -> {
            sql.lock("secrets of " + owner);
            if (sql.number("select count(*) from secrets where owner = ? and name <> ?", owner, name) >= MAX_PER_USER) {
                throw new IllegalArgumentException("you have " + MAX_PER_USER + " secrets already; remove one first");
            }
            audit(sql, owner, AuditEntry.Event.SECRET, name, "SET");
            return sql.update("""
                    insert into secrets values (?, ?, ?, ?, ?) on conflict (owner, name)
                    do update set value = excluded.value, revision = excluded.revision, set_at = excluded.set_at
                    """, owner, name, encrypted, newRevision(), clock.millis());
        });
    }

    /** Returns whether there was one. */
    boolean remove(String owner, String name) {
        return database.commitDurably(sql -> {
            boolean wasThere = sql.update("delete from secrets where owner = ? and name = ?", owner, name) > 0;
            if (wasThere) {
                audit(sql, owner, AuditEntry.Event.SECRET, name, "REMOVED");
            }
            return wasThere;
        });
    }

    /** When each was set, by name. */
    SortedMap<String, Instant> timesOf(String owner) {
        return new TreeMap<>(mapOf(database.peek(sql -> sql.list(
                "select name, set_at from secrets where owner = ?",
                row -> Map.entry(row.getString(1), Instant.ofEpochMilli(row.getLong(2))),
                owner))));
    }

    /** Changes whenever any of the credentials does that this user has for the server. A secret that is set has its name here. */
    Map<String, String> revisions(String owner, ServerTemplate server) {
        Map<String, String> revisions = mapOf(database.peek(sql ->
                sql.list("""
                select name, revision from secrets where owner = ?
                union all select '', revision from account_revisions where owner = ? and server = ?
                """, row -> Map.entry(row.getString(1), row.getString(2)), owner, owner, server.name())));
        revisions
                .keySet()
                .removeIf(name -> !name.equals(ACCOUNT) && !server.secretNames().contains(name));
        return revisions;
    }

    /** Those of the server's secrets that are set. Throws {@link SourceException} if one cannot be decrypted. */
    Map<String, String> values(String owner, ServerTemplate server) {
        Map<String, String> values = new HashMap<>();
        for (Stored secret : select("where owner = ?", owner)) {
            try {
                if (server.secretNames().contains(secret.name())) {
                    values.put(secret.name(), encryption.decrypt(secret.value(), secret.purpose()));
                }
            } catch (Encryption.KeyException e) {
                throw new SourceException(
                        SourceException.Kind.UNAVAILABLE,
                        "the secret %s cannot be read: %s".formatted(secret.name(), e.getMessage()));
            }
        }
        return values;
    }

    /** Has every node let go of the tokens that it has for the account. */
    void noteAccount(String owner, String server, boolean isConnected) {
        database.send(sql -> {
            audit(sql, owner, AuditEntry.Event.ACCOUNT, server, isConnected ? "CONNECTED" : "DISCONNECTED");
            sql.queue(
                    "insert into account_revisions values (?, ?, ?) on conflict (owner, server) do update set revision = excluded.revision",
                    owner,
                    server,
                    newRevision());
        });
    }

    /** Encrypts each under the current key, and returns how many that were. The consumer is told of those that it cannot read. */
    int encryptAnew(Consumer<String> problems) {
        int count = 0;
        for (Stored secret : select("")) {
            try {
                if (!encryption.isCurrent(secret.value())) {
                    String anew =
                            encryption.encrypt(encryption.decrypt(secret.value(), secret.purpose()), secret.purpose());
                    count += database.commitDurably(sql -> sql.update(
                            "update secrets set value = ? where owner = ? and name = ? and value = ?",
                            anew,
                            secret.owner(),
                            secret.name(),
                            secret.value()));
                }
            } catch (Encryption.KeyException e) {
                problems.accept("the secret %s%s: %s"
                        .formatted(
                                secret.name(),
                                secret.owner().isEmpty() ? "" : " of " + secret.owner(),
                                e.getMessage()));
            }
        }
        return count;
    }

    private List<Stored> select(String condition, Object... values) {
        return database.peek(sql -> sql.list(
                "select owner, name, value from secrets " + condition,
                row -> new Stored(row.getString(1), row.getString(2), row.getString(3)),
                values));
    }

    private void audit(Sql sql, String owner, AuditEntry.Event event, String subject, String outcome) {
        AuditEntry.of(clock.millis(), owner, event, subject, outcome).addTo(sql);
    }

    private static String purposeOf(String owner, String name) {
        return "secret " + name + " of " + owner;
    }

    private static String newRevision() {
        return UUID.randomUUID().toString();
    }

    private static <V> Map<String, V> mapOf(List<Map.Entry<String, V>> entries) {
        return entries.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
