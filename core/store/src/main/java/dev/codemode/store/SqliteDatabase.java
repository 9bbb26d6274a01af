package dev.codemode.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteDataSource;

/** One SQLite file, with one connection. */
final class SqliteDatabase implements Database {
    static final String IN_MEMORY = ":memory:";

    private static final int BUSY_TIMEOUT_MS = 30_000;

    private final Path file;
    private final Locks locks;

    /** Fair, or under load some runs would wait while many later ones went by. */
    private final Lock turn = new ReentrantLock(true);

    private @Nullable Sql sql;
    private boolean closed;

    SqliteDatabase(Path file) {
        this.file = file;
        this.locks = new FileLocks(file.resolveSibling("runs.lock"));
    }

    @Override
    public <T> T read(Function<Sql, T> work) {
        return inTurn(open -> open.transaction("begin", work));
    }

    @Override
    public <T> T write(Function<Sql, T> work) {
        return inTurn(open -> open.transaction("begin immediate", work));
    }

    @Override
    public <T> T writeDurably(Function<Sql, T> work) {
        return inTurn(open -> {
            open.update("pragma synchronous = full");
            try {
                return write(work);
            } finally {
                open.update("pragma synchronous = normal");
            }
        });
    }

    @Override
    public Locks locks() {
        return locks;
    }

    @Override
    public void close() {
        turn.lock();
        try {
            closed = true;
            rest();
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void rest() {
        turn.lock();
        try {
            if (sql != null && (closed || !file.endsWith(IN_MEMORY))) {
                sql.close();
                sql = null;
            }
        } finally {
            turn.unlock();
        }
    }

    /** Gives connections of their own, to a file that is migrated. */
    DataSource connections() {
        return inTurn(_ -> source());
    }

    private <T> T inTurn(Function<Sql, T> work) {
        turn.lock();
        try {
            if (closed) {
                throw new StoreException("The database is closed");
            }
            if (sql == null) {
                sql = Uninterruptible.get(this::connect);
            }
            return work.apply(sql);
        } catch (StoreException e) {
            throw SqliteFailures.explain(e, file);
        } finally {
            turn.unlock();
        }
    }

    private Sql connect() {
        SqliteLibrary.keepIn(file.resolveSibling("lib"));
        try {
            DataSource source = source();
            if (!file.endsWith(IN_MEMORY)) {
                Migrations.bringUpToDate(source, file);
                return manual(source.getConnection());
            }
            Connection connection = source.getConnection();
            try (Statement statement = connection.createStatement()) {
                statement.executeUpdate(Migrations.wholeSchema());
            }
            return manual(connection);
        } catch (SQLException e) {
            throw new StoreException("Cannot open " + file, e);
        }
    }

    /** Otherwise the driver tries to begin and commit a transaction of its own after every statement. */
    private static Sql manual(Connection connection) throws SQLException {
        connection.unwrap(SQLiteConnection.class).getConnectionConfig().setAutoCommit(false);
        return Sql.ofSqlite(connection);
    }

    private DataSource source() {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + (file.endsWith(IN_MEMORY) ? IN_MEMORY : file.toUri()));
        return source;
    }
}
