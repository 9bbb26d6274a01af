package dev.codemode.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Keeps the schema current. Flyway takes about a second to load, so it runs only to upgrade. */
final class Migrations {
    /** SQLite's migrations, from V1 on. */
    private static final List<String> NAMES = List.of(
            "history",
            "journal",
            "snippets",
            "discovery",
            "teams",
            "approvals",
            "undo",
            "intents",
            "library",
            "routines",
            "searches",
            "background",
            "budgets",
            "audit",
            "secrets",
            "messages",
            "outcomes");

    /** The number of the last migration, which a current file has as its {@code user_version}. */
    static final int VERSION = NAMES.size();

    /** The smallest page that SQLite has. It takes some shorter files for new ones, and deletes their logs. */
    private static final int MIN_FILE_BYTES = 512;

    private static final String COUNT_TABLES =
            "select count(*) from sqlite_master where type = 'table' and name not like 'sqlite%'";

    private Migrations() {}

    /** Synchronized because a file lock keeps out other processes, but not other threads. */
    static synchronized void bringUpToDate(DataSource source, Path file) throws SQLException {
        if (file.toFile().length() >= MIN_FILE_BYTES && isCurrent(source, file)) {
            return;
        }
        Path lockFile = Path.of(file + ".lock");
        boolean wasUsed = Files.exists(lockFile) || Files.exists(Path.of(file + "-wal"));
        try (FileChannel lock = FileChannel.open(lockFile, CREATE, WRITE);
                FileLock _ = lock.lock()) {
            long size = Files.exists(file) ? Files.size(file) : 0;
            boolean isUnfinished = lock.size() > 0;
            if (size > 0 && size < MIN_FILE_BYTES && !isUnfinished) {
                throw SqliteFailures.unusable(file, "is damaged, or is another kind of file");
            }
            if (size == 0 || number(source, COUNT_TABLES) == 0) {
                if (wasUsed && Files.exists(file) && !isUnfinished) {
                    throw SqliteFailures.unusable(file, "has been emptied");
                }
                create(source, file, lock);
            } else if (!isCurrent(source, file)) {
                FlywayRunner.migrate(source, "sqlite", file.toString(), number(source, "pragma user_version"));
                execute(source, "pragma user_version = " + VERSION);
            }
            lock.truncate(0);
        } catch (IOException e) {
            throw new StoreException("Cannot create " + file, e);
        }
    }

    /** Meanwhile the lock file is not empty, which tells a database that was never finished from one that was emptied. */
    private static void create(DataSource source, Path file, FileChannel lock) throws IOException, SQLException {
        var _ = lock.write(UTF_8.encode("creating\n"), 0);
        if (!Files.exists(file)
                && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        execute(source, "pragma journal_mode = wal");
        execute(source, wholeSchema());
    }

    /** The statements that make an empty SQLite database a current one. */
    static String wholeSchema() {
        StringBuilder statements = new StringBuilder("begin;\n");
        for (int version = 1; version <= VERSION; version++) {
            String name = "sqlite/V" + version + "__" + NAMES.get(version - 1) + ".sql";
            try (InputStream script = Objects.requireNonNull(Migrations.class.getResourceAsStream(name), name)) {
                statements.append(new String(script.readAllBytes(), UTF_8));
            } catch (IOException e) {
                throw new StoreException("Cannot read " + name, e);
            }
        }
        return statements + "pragma user_version = " + VERSION + "; commit";
    }

    /** Flyway has a lock of its own there, for nodes that start together. */
    static void bringUpToDate(DataSource source, PostgresUrl url) {
        try {
            long version = number(source, "select count(to_regclass('flyway_schema_history'))") == 0
                    ? 0
                    : number(source, "select max(version::int) from flyway_schema_history");
            if (!isCurrent(version, url.toString())) {
                FlywayRunner.migrate(source, "postgres", url.toString(), 0);
            }
        } catch (SQLException e) {
            throw new StoreException("Cannot open " + url, e);
        }
    }

    private static boolean isCurrent(DataSource source, Path file) throws SQLException {
        // Dropping every table leaves the version as it was.
        String version = "select user_version from pragma_user_version where (" + COUNT_TABLES + ") > 0";
        return isCurrent(number(source, version), file.toString());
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

    private static void execute(DataSource source, String statements) throws SQLException {
        try (Connection connection = source.getConnection();
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(statements);
        }
    }

    /** A class of its own, so that nothing of Flyway loads before it is needed. */
    private static final class FlywayRunner {
        /** The baseline is the version of a schema that Flyway did not make. */
        static void migrate(DataSource source, String dialect, String place, long baseline) {
            try {
                Flyway.configure(Migrations.class.getClassLoader())
                        .dataSource(source)
                        .locations("classpath:dev/codemode/store/" + dialect)
                        .failOnMissingLocations(true)
                        .baselineOnMigrate(baseline > 0)
                        .baselineVersion(String.valueOf(baseline))
                        .load()
                        .migrate();
            } catch (FlywayException e) {
                throw new StoreException("Cannot migrate " + place, e);
            }
        }
    }
}
