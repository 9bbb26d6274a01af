package dev.codemode.runtime.internal.storage;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/**
 * The table behind all {@link Mailbox}es. It is polled while anybody listens, as a long run's state is: a notification
 * would be too small for an answer, and lost with its connection.
 */
public final class Messages {
    private static final System.Logger LOG = System.getLogger(Messages.class.getName());
    private static final Duration POLL = Duration.ofMillis(100);

    /** For a message that has been taken, and whose answer may need a person. */
    private static final Duration SLOW_POLL = Duration.ofMillis(250);

    private static final Executor WHEN_UNWANTED =
            CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS, Thread::startVirtualThread);

    /** A sender removes its message, unless it dies first. */
    private static final Duration MAX_AGE = Duration.ofDays(2);

    /** Lasts until it is closed. */
    public interface Listening extends AutoCloseable {
        @Override
        void close();
    }

    private record Listener(String address, long since, MessageHandler handler) {}

    private record Sent(String id, String address, long at) {}

    private final Database database;
    private final InstantSource clock;
    private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean isPolling = new AtomicBoolean();

    public Messages(Database database, InstantSource clock) {
        this.database = database;
        this.clock = clock;
    }

    public void sweep() {
        database.send(sql -> sql.queue("delete from messages where sent_at < ?", clock.millis() - MAX_AGE.toMillis()));
    }

    boolean isConnected() {
        return database.isNetworked();
    }

    Listening listen(String address, boolean takesEarlier, MessageHandler handler) {
        Listener listener = new Listener(address, takesEarlier ? 0 : clock.millis(), handler);
        listeners.add(listener);
        pollIfWanted();
        return () -> listeners.remove(listener);
    }

    boolean take(String address, MessageHandler handler) {
        return waiting().stream().anyMatch(sent -> sent.address().equals(address) && take(sent, handler));
    }

    boolean isOpen(String address) {
        return database.peek(sql ->
                        sql.number("select count(*) from messages where address = ? and state <> 'ANSWERED'", address))
                > 0;
    }

    void tell(String address, JsonNode message) {
        try {
            String id = send(address, message);
            WHEN_UNWANTED.execute(() -> remove(id));
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot reach the other nodes: {0}", e.getMessage());
        }
    }

    Optional<JsonNode> ask(String address, JsonNode message, BooleanSupplier withdraws) throws InterruptedException {
        String id = send(address, message);
        try {
            while (stateOf(id).equals("SENT")) {
                if (withdraws.getAsBoolean()
                        && database.commit(
                                        sql -> sql.update("delete from messages where id = ? and state = 'SENT'", id))
                                > 0) {
                    return Optional.empty();
                }
                Thread.sleep(POLL.dividedBy(2));
            }
            while (stateOf(id).equals("TAKEN") && database.locks().isHeld(lockOf(id))) {
                Thread.sleep(SLOW_POLL);
            }
            return database.peek(sql -> sql.first(
                            "select json from messages where id = ? and state = 'ANSWERED'",
                            row -> Json.parse(row.getString(1)),
                            id))
                    .map(Messages::answerIn);
        } finally {
            remove(id);
        }
    }

    private String send(String address, JsonNode message) {
        String id = UUID.randomUUID().toString();
        String json = Json.write(message);
        database.send(sql ->
                sql.queue("insert into messages values (?, ?, ?, 'SENT', ?)", id, address, clock.millis(), json));
        return id;
    }

    private void pollIfWanted() {
        if (!listeners.isEmpty() && isPolling.compareAndSet(false, true)) {
            CompletableFuture.delayedExecutor(POLL.toMillis(), TimeUnit.MILLISECONDS, Thread::startVirtualThread)
                    .execute(this::poll);
        }
    }

    private void poll() {
        try {
            for (Sent sent : listeners.isEmpty() ? List.<Sent>of() : waiting()) {
                listeners.stream()
                        .filter(listener -> listener.address().equals(sent.address()) && listener.since() <= sent.at())
                        .findFirst()
                        .ifPresent(listener -> {
                            var _ = take(sent, listener.handler());
                        });
            }
        } catch (StoreException e) {
            LOG.log(DEBUG, "the next round will try again", e);
        } finally {
            isPolling.set(false);
            pollIfWanted();
        }
    }

    private List<Sent> waiting() {
        return database.peek(sql -> sql.list(
                "select id, address, sent_at from messages where state = 'SENT' order by sent_at",
                row -> new Sent(row.getString(1), row.getString(2), row.getLong(3))));
    }

    /** The lock tells the sender that whoever took the message is still alive. */
    private boolean take(Sent sent, MessageHandler handler) {
        Optional<Locks.Held> lock = database.locks().tryLock(lockOf(sent.id()));
        Optional<JsonNode> message = Optional.empty();
        try {
            message = lock.flatMap(_ -> database.commit(sql -> sql.first(
                    "update messages set state = 'TAKEN' where id = ? and state = 'SENT' returning json",
                    row -> Json.parse(row.getString(1)),
                    sent.id())));
            message.ifPresent(
                    taken -> Thread.startVirtualThread(() -> answer(sent.id(), taken, handler, lock.orElseThrow())));
            return message.isPresent();
        } finally {
            if (message.isEmpty()) {
                lock.ifPresent(Locks.Held::close);
            }
        }
    }

    private void answer(String id, JsonNode message, MessageHandler handler, Locks.Held lock) {
        Future<JsonNode> work = Detached.start(() -> handler.answer(message));
        try (lock) {
            Optional<JsonNode> outcome = outcomeOf(work);
            while (outcome.isEmpty() && stateOf(id).equals("TAKEN")) {
                outcome = outcomeOf(work);
            }
            outcome.map(Json::write)
                    .ifPresent(json -> database.send(sql ->
                            sql.queue("update messages set state = 'ANSWERED', json = ? where id = ?", json, id)));
        } catch (InterruptedException | StoreException e) {
            LOG.log(WARNING, "cannot answer another node: {0}", e.getMessage());
        } finally {
            work.cancel(true);
        }
    }

    private static Optional<JsonNode> outcomeOf(Future<JsonNode> work) throws InterruptedException {
        try {
            return Optional.of(Json.object().set("answer", work.get(SLOW_POLL.toMillis(), TimeUnit.MILLISECONDS)));
        } catch (ExecutionException e) {
            return Optional.of(
                    Json.object().put("failure", SourceException.from(e).getMessage()));
        } catch (TimeoutException _) {
            return Optional.empty();
        }
    }

    private static JsonNode answerIn(JsonNode outcome) {
        if (outcome.has("failure")) {
            throw new SourceException(SourceException.Kind.REFUSED, Json.text(outcome.path("failure")));
        }
        return outcome.path("answer");
    }

    /** Empty if the message is gone. */
    private String stateOf(String id) {
        return database.peek(sql -> sql.first("select state from messages where id = ?", row -> row.getString(1), id))
                .orElse("");
    }

    private void remove(String id) {
        try {
            database.send(sql -> sql.queue("delete from messages where id = ?", id));
        } catch (StoreException e) {
            LOG.log(DEBUG, "the message is left for the next sweep", e);
        }
    }

    private static String lockOf(String id) {
        return "message " + id;
    }
}
