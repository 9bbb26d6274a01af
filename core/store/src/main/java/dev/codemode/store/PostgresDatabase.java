package dev.codemode.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL database that several nodes share. Statements that need no answer travel with the next that does. */
final class PostgresDatabase implements Database {
    private static final int CONNECTIONS = 16;
    private static final int MAX_TRIES = 3;
    private static final String DEADLOCK = "40P01";
    private static final long PATIENCE_MS = 10_000;

    /** A node that freezes in a transaction would otherwise hold up all the others. */
    private static final String SETUP = "set idle_in_transaction_session_timeout = '30s'";

    private static final String BEGIN = "begin isolation level read committed; set local synchronous_commit = off";
    private static final String BEGIN_DURABLY =
            "begin isolation level read committed; set local synchronous_commit = on";
    private static final String TAKE_TURNS = "; select pg_advisory_xact_lock(1, 1)";

    private final PostgresUrl url;
    private final AdvisoryLocks locks;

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
        return transaction(BEGIN + TAKE_TURNS, work);
    }

    @Override
    public <T> T writeDurably(Function<Sql, T> work) {
        return transaction(BEGIN_DURABLY + TAKE_TURNS, work);
    }

    @Override
    public <T> T peek(Function<Sql, T> work) {
        return onConnection(work);
    }

    @Override
    public <T> T commit(Function<Sql, T> work) {
        return transaction(BEGIN, work);
    }

    @Override
    public <T> T commitDurably(Function<Sql, T> work) {
        return transaction(BEGIN_DURABLY, work);
    }

    @Override
    public boolean isNetworked() {
        return true;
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

    /** The server ends a deadlock by rolling one side back, which can then simply start again. */
    private <T> T transaction(String begin, Function<Sql, T> work) {
        for (int tries = 1; ; tries++) {
            try {
                return onConnection(sql -> sql.transaction(begin, work));
            } catch (StoreException e) {
                if (tries == MAX_TRIES
                        || !(e.getCause() instanceof SQLException cause && DEADLOCK.equals(cause.getSQLState()))) {
                    throw e;
                }
            }
        }
    }

    private <T> T onConnection(Function<Sql, T> work) {
        return Uninterruptible.get(() -> {
            try (Connection connection = connections().getConnection()) {
                return work.apply(Sql.ofPostgres(connection));
            } catch (SQLException e) {
                throw new StoreException("Cannot reach " + url, e);
            }
        });
    }
}
