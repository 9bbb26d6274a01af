package dev.codemode.store;

import static java.lang.System.Logger.Level.WARNING;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's advisory locks, all on one connection. If that breaks they are lost while their holders go on, so what
 * must never happen twice has to be checked in a transaction as well.
 */
final class AdvisoryLocks extends Locks {
    private static final System.Logger LOG = System.getLogger(AdvisoryLocks.class.getName());

    /** So that the locks of a machine that has vanished are freed within a minute, and not in two hours. */
    private static final String SETUP =
            "set tcp_keepalives_idle = 15; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 4";

    private final PostgresUrl url;

    /** The server would grant a connection the same lock twice. */
    private final Set<Long> held = new HashSet<>();

    private @Nullable Sql session;

    AdvisoryLocks(PostgresUrl url) {
        this.url = url;
    }

    @Override
    Optional<Held> tryLock(long number) {
        return Uninterruptible.get(() -> take(number))
                ? Optional.of(() -> Uninterruptible.get(() -> release(number)))
                : Optional.empty();
    }

    synchronized void close() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    private synchronized boolean take(long number) {
        if (held.contains(number)) {
            return false;
        }
        try {
            return ask(open(), number) && held.add(number);
        } catch (StoreException _) {
            // The connection may have broken long ago, unnoticed.
            close();
            return ask(open(), number) && held.add(number);
        }
    }

    private synchronized boolean release(long number) {
        try {
            return held.remove(number)
                    && session != null
                    && session.number("select pg_advisory_unlock(?)::int", number) == 1;
        } catch (StoreException e) {
            LOG.log(WARNING, "lost the connection that holds the locks: {0}", e.getMessage());
            close();
            return false;
        }
    }

    private Sql open() {
        if (session == null) {
            try {
                session = new Sql(url.source().getConnection(), TextForm.WITHOUT_NUL);
            } catch (SQLException e) {
                throw new StoreException("Cannot reach " + url, e);
            }
            session.execute(SETUP);
            for (long number : held) {
                var _ = ask(session, number);
            }
        }
        return session;
    }

    private static boolean ask(Sql session, long number) {
        return session.number("select pg_try_advisory_lock(?)::int", number) == 1;
    }
}
