package dev.codemode.store;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** One SQLite file, with one connection. */
final class SqliteDatabase implements Database {
    private static final int BUSY_TIMEOUT_MS = 30_000;

    private final Path file;
    private @Nullable Sql sql;
    private boolean closed;

    SqliteDatabase(Path file) {
        this.file = file;
    }

    @Override
    public synchronized <T> T read(Function<Sql, T> work) {
        return open().transaction("begin", work);
    }

    @Override
    public synchronized <T> T write(Function<Sql, T> work) {
        return open().transaction("begin immediate", work);
    }

    @Override
    public synchronized <T> T writeDurably(Function<Sql, T> work) {
        open().update("pragma synchronous = full");
        try {
            return write(work);
        } finally {
            open().update("pragma synchronous = normal");
        }
    }

    @Override
    public Locks locks() {
        return new FileLocks(file.resolveSibling("runs.lock"));
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (sql != null) {
            sql.close();
            sql = null;
        }
    }

    /** Gives connections of their own, to a file that is migrated. */
    synchronized DataSource connections() {
        var _ = open();
        return source();
    }

    private Sql open() {
        if (closed) {
            throw new StoreException("The database is closed");
        }
        if (sql == null) {
            sql = Undisturbed.get(this::connect);
        }
        return sql;
    }

    private Sql connect() {
        try {
            DataSource source = source();
            Migrations.bringUpToDate(source, file);
            return new Sql(source.getConnection(), TextForm.PLAIN);
        } catch (SQLException e) {
            throw new StoreException("Cannot open " + file, e);
        }
    }

    private DataSource source() {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }
}
