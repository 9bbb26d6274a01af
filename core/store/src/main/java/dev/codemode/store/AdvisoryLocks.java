package dev.codemode.store;

import static java.lang.System.Logger.Level.WARNING;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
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

    /** The requests that wait are sent together, or each would cost all the others a round trip. */
    private static final String TAKE_OR_RELEASE = """
            select (case when n >= 0 then pg_try_advisory_lock(n) else pg_advisory_unlock(~n) end)::int
            from unnest(?::bigint[]) with ordinality as asked (n, position) order by position
            """;

    private record Request(long number, boolean takes, CompletableFuture<Boolean> isDone) {}

    private final PostgresUrl url;

    /** With those that are being asked for. The server would grant a connection the same lock twice. */
    private final Set<Long> claimed = ConcurrentHashMap.newKeySet();

    private final Queue<Request> waiting = new ConcurrentLinkedQueue<>();
    private final Set<Long> held = new HashSet<>();
    private @Nullable Sql session;

    AdvisoryLocks(PostgresUrl url) {
        this.url = url;
    }

    @Override
    Optional<Held> tryLock(long number) {
        if (!claimed.add(number)) {
            return Optional.empty();
        }
        boolean isTaken = false;
        try {
            isTaken = request(number, true);
        } finally {
            if (!isTaken) {
                claimed.remove(number);
            }
        }
        AtomicBoolean isOpen = new AtomicBoolean(true);
        return isTaken ? Optional.of(() -> release(number, isOpen)) : Optional.empty();
    }

    synchronized void close() {
        Sql open = session;
        session = null;
        if (open != null) {
            open.close();
        }
    }

    private void release(long number, AtomicBoolean isOpen) {
        if (isOpen.getAndSet(false)) {
            try {
                var _ = request(number, false);
            } catch (StoreException e) {
                LOG.log(WARNING, "lost the connection that holds the locks: {0}", e.getMessage());
            } finally {
                claimed.remove(number);
            }
        }
    }

    /** On another thread, since an interrupt would close the connection. */
    private boolean request(long number, boolean takes) {
        Request request = new Request(number, takes, new CompletableFuture<>());
        waiting.add(request);
        Thread.startVirtualThread(this::sendWaiting);
        return Uninterruptible.await(request.isDone());
    }

    private synchronized void sendWaiting() {
        List<Request> requests = new ArrayList<>();
        for (Request next = waiting.poll(); next != null; next = waiting.poll()) {
            requests.add(next);
        }
        requests.stream().filter(request -> !request.takes()).forEach(request -> held.remove(request.number()));
        try {
            try {
                send(requests);
            } catch (StoreException _) {
                // The connection may have broken long ago, unnoticed.
                close();
                send(requests);
            }
        } catch (RuntimeException | Error e) {
            requests.forEach(request -> request.isDone().completeExceptionally(e));
            close();
        }
    }

    /** A connection that is gone has released its locks already. */
    private void send(List<Request> requests) {
        List<Request> sent =
                session == null ? requests.stream().filter(Request::takes).toList() : requests;
        List<Boolean> granted = sent.isEmpty()
                ? List.of()
                : ask(
                        open(),
                        sent.stream().mapToLong(request -> request.takes() ? request.number() : ~request.number()));
        for (int i = 0; i < sent.size(); i++) {
            Request request = sent.get(i);
            request.isDone().complete(request.takes() && granted.get(i) && held.add(request.number()));
        }
        requests.forEach(request -> request.isDone().complete(false));
    }

    private Sql open() {
        if (session == null) {
            try {
                session = Sql.ofPostgres(url.source().getConnection());
            } catch (SQLException e) {
                throw new StoreException("Cannot reach " + url, e);
            }
            session.execute(SETUP);
            var _ = ask(session, held.stream().mapToLong(Long::longValue));
        }
        return session;
    }

    /** A lock that is to be released is given as its complement. */
    private static List<Boolean> ask(Sql session, LongStream numbers) {
        return session.list(TAKE_OR_RELEASE, row -> row.getInt(1) == 1, (Object) numbers.toArray());
    }
}
