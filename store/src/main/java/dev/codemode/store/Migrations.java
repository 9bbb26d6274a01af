package dev.codemode.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Keeps the schema current. Flyway takes about a second to load, so it runs only when the version is behind. */
final class Migrations {
    /** The number of the last migration, which a current file has as its {@code user_version}. */
    static final int VERSION = 5;

    private Migrations() {}

    /** Synchronized because a file lock keeps out other processes, but not other threads. */
    static synchronized void bringUpToDate(DataSource source, Path file) throws SQLException {
        if (Files.exists(file) && isCurrent(source, file)) {
            return;
        }
        try (FileChannel channel = FileChannel.open(Path.of(file + ".lock"), CREATE, WRITE);
                FileLock _ = channel.lock()) {
            if (!Files.exists(file)) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            if (!isCurrent(source, file)) {
                execute(source, "pragma journal_mode = wal");
                FlywayRunner.migrate(source, "sqlite", file.toString());
                execute(source, "pragma user_version = " + VERSION);
            }
        } catch (IOException e) {
            throw new StoreException("Cannot create " + file, e);
        }
    }

    /** Flyway has a lock of its own there, for nodes that start together. */
    static void bringUpToDate(DataSource source, PostgresUrl url) {
        try {
            long version = number(source, "select count(to_regclass('flyway_schema_history'))") == 0
                    ? 0
                    : number(source, "select max(version::int) from flyway_schema_history");
            if (!isCurrent(version, url.toString())) {
                FlywayRunner.migrate(source, "postgres", url.toString());
            }
        } catch (SQLException e) {
            throw new StoreException("Cannot open " + url, e);
        }
    }

    private static boolean isCurrent(DataSource source, Path file) throws SQLException {
        return isCurrent(number(source, "pragma user_version"), file.toString());
    }

    private static boolean isCurrent(long version, String place) {
        if (version > VERSION) {
            throw new StoreException(place + " was written by a newer codemode. Upgrade, or use another one.");
        }
        return version == VERSION;
    }

    private static long number(DataSource source, String query) throws SQLException {
        try (Connection connection = source.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            return row.next() ? row.getLong(1) : 0;
        }
    }

    private static void execute(DataSource source, String pragma) throws SQLException {
        try (Connection connection = source.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(pragma);
        }
    }

    /** A class of its own, so that nothing of Flyway loads before it is needed. */
    private static final class FlywayRunner {
        static void migrate(DataSource source, String dialect, String place) {
            try {
                Flyway.configure(Migrations.class.getClassLoader())
                        .dataSource(source)
                        .locations("classpath:dev/codemode/store/" + dialect)
                        .failOnMissingLocations(true)
                        .load()
                        .migrate();
            } catch (FlywayException e) {
                throw new StoreException("Cannot migrate " + place, e);
            }
        }
    }
}
