package dev.codemode.store;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** One SQLite file, opened and migrated on first use. Many threads may share this, and many processes the file. */
public final class Database implements AutoCloseable {
    private static final int BUSY_TIMEOUT_MS = 30_000;

    private final Path file;
    private @Nullable Sql sql;
    private boolean closed;

    public Database(Path file) {
        this.file = file;
    }

    /** Reads from one snapshot. */
    public synchronized <T> T read(Function<Sql, T> work) {
        return transaction("begin", work);
    }

    /** Writes in one transaction, which survives the death of the process. */
    public synchronized <T> T write(Function<Sql, T> work) {
        return transaction("begin immediate", work);
    }

    /** Like {@link #write}, for work that has no result. */
    public void change(Consumer<Sql> work) {
        write(sql -> {
            work.accept(sql);
            return true;
        });
    }

    /** Writes in one transaction, which survives a power cut too. This waits for the disk. */
    public synchronized void writeDurably(Consumer<Sql> work) {
        open().update("pragma synchronous = full");
        try {
            change(work);
        } finally {
            open().update("pragma synchronous = normal");
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (sql != null) {
            sql.close();
            sql = null;
        }
    }

    private <T> T transaction(String begin, Function<Sql, T> work) {
        Sql open = open();
        open.update(begin);
        try {
            T result = work.apply(open);
            open.update("commit");
            return result;
        } catch (RuntimeException | Error e) {
            try {
                open.update("rollback");
            } catch (StoreException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    private Sql open() {
        if (closed) {
            throw new StoreException("The database is closed");
        }
        if (sql == null) {
            SQLiteConfig config = new SQLiteConfig();
            config.setBusyTimeout(BUSY_TIMEOUT_MS);
            config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
            config.enforceForeignKeys(true);
            config.setGetGeneratedKeys(false);
            SQLiteDataSource source = new SQLiteDataSource(config);
            source.setUrl("jdbc:sqlite:" + file.toUri());
            try {
                Migrations.bringUpToDate(source, file);
                sql = new Sql(source.getConnection());
            } catch (SQLException e) {
                throw new StoreException("Cannot open " + file, e);
            }
        }
        return sql;
    }
}
