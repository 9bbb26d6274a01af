package dev.codemode.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL database that several nodes share. One lock puts their writes in a row, as SQLite's are. */
final class PostgresDatabase implements Database {
    private static final int CONNECTIONS = 10;
    private static final long PATIENCE_MS = 10_000;

    /** A node that freezes in a transaction would otherwise hold up all the others. */
    private static final String SETUP = "set idle_in_transaction_session_timeout = '30s'";

    private static final String BEGIN_WRITE =
            "begin isolation level read committed; set local synchronous_commit = %s; select pg_advisory_xact_lock(1, 1)";

    private final PostgresUrl url;
    private final AdvisoryLocks locks;

    /** Writers wait here, and not with a connection that a reader could use. */
    private final Lock writing = new ReentrantLock(true);

    private @Nullable HikariDataSource pool;
    private boolean closed;

    PostgresDatabase(PostgresUrl url) {
        this.url = url;
        this.locks = new AdvisoryLocks(url);
    }

    @Override
    public <T> T read(Function<Sql, T> work) {
        return transaction("begin isolation level repeatable read read only", work);
    }

    @Override
    public <T> T write(Function<Sql, T> work) {
        return inTurn(BEGIN_WRITE.formatted("off"), work);
    }

    @Override
    public <T> T writeDurably(Function<Sql, T> work) {
        return inTurn(BEGIN_WRITE.formatted("on"), work);
    }

    @Override
    public Locks locks() {
        return locks;
    }

    @Override
    public synchronized void close() {
        closed = true;
        locks.close();
        if (pool != null) {
            pool.close();
        }
    }

    synchronized DataSource connections() {
        if (closed) {
            throw new StoreException("The database is closed");
        }
        if (pool == null) {
            DataSource source = url.source();
            Migrations.bringUpToDate(source, url);
            HikariConfig config = new HikariConfig();
            config.setDataSource(source);
            config.setMaximumPoolSize(CONNECTIONS);
            config.setMinimumIdle(1);
            config.setConnectionTimeout(PATIENCE_MS);
            config.setInitializationFailTimeout(-1);
            config.setConnectionInitSql(SETUP);
            pool = new HikariDataSource(config);
        }
        return pool;
    }

    private <T> T inTurn(String begin, Function<Sql, T> work) {
        writing.lock();
        try {
            return transaction(begin, work);
        } finally {
            writing.unlock();
        }
    }

    private <T> T transaction(String begin, Function<Sql, T> work) {
        return Uninterruptible.get(() -> {
            try (Connection connection = connections().getConnection()) {
                return new Sql(connection, TextForm.WITHOUT_NUL).transaction(begin, work);
            } catch (SQLException e) {
                throw new StoreException("Cannot reach " + url, e);
            }
        });
    }
}
