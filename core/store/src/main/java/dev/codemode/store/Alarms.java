package dev.codemode.store;

import static java.lang.System.Logger.Level.WARNING;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.jdbc.JdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.PostgreSqlJdbcCustomization;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskDescriptor;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;

/**
 * A stored schedule, on db-scheduler. An alarm is a time at which a handler is called, on one of the nodes that listen.
 * If that node dies it is called again with the same time, so a handler has to know for itself what it has done
 * already.
 */
public final class Alarms implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Alarms.class.getName());
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);
    private static final int MISSED_HEARTBEATS = 4;
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

    /** This is the one dialect of db-scheduler's that SQLite understands too. */
    private static final JdbcCustomization DIALECT = new PostgreSqlJdbcCustomization(false, false);

    /** Of those that are due, the one with the highest priority rings first. */
    public record Alarm(String kind, String id, Instant time, int priority) {}

    public interface Handler {
        /** Returns when the alarm is to ring again, if it is. */
        Optional<Instant> ring(String id, Instant time);
    }

    private final Scheduler scheduler;

    /** Starts listening for the alarms of these kinds, with so many ringing at once. */
    public Alarms(Database database, String node, Map<String, Handler> handlers, int threads) {
        DataSource source = switch (database) {
            case SqliteDatabase sqlite -> sqlite.connections();
            case PostgresDatabase postgres -> postgres.connections();
        };
        List<Task<?>> tasks = new ArrayList<>();
        handlers.forEach((kind, handler) -> tasks.add(task(kind, handler)));
        this.scheduler = Scheduler.create(source, tasks)
                .schedulerName(new SchedulerName.Fixed(node))
                .jdbcCustomization(DIALECT)
                .threads(threads)
                .pollingInterval(POLL)
                // Fetching further ahead would let an alarm wait behind less urgent ones.
                .pollUsingFetchAndLockOnExecute(0.5, 1)
                .heartbeatInterval(HEARTBEAT)
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(HEARTBEAT)
                .enablePriority()
                .build();
        scheduler.start();
    }

    /** Sets an alarm as part of the transaction, unless it is set already. */
    public static void set(Sql sql, Alarm alarm) {
        SchedulerClient.Builder.create(within(sql))
                .jdbcCustomization(DIALECT)
                .enablePriority()
                .build()
                .schedule(
                        TaskDescriptor.of(alarm.kind())
                                .instance(alarm.id())
                                .priority(alarm.priority())
                                .scheduledTo(alarm.time()),
                        SchedulerClient.ScheduleOptions.WHEN_EXISTS_DO_NOTHING);
    }

    public static Optional<Instant> timeOf(Sql sql, String kind, String id) {
        return sql.first(
                "select execution_time from scheduled_tasks where task_name = ? and task_instance = ?",
                row -> row.getInstant(1),
                kind,
                id);
    }

    /** Looks for due alarms now, and not only at the next poll. */
    public void look() {
        scheduler.triggerCheckForDueExecutions();
    }

    /** Takes no more alarms. Those that are ringing go on. */
    public void pause() {
        scheduler.pause();
    }

    @Override
    public void close() {
        scheduler.stop();
    }

    private static Task<Void> task(String kind, Handler handler) {
        return Tasks.custom(kind, Void.class)
                .onDeadExecution((dead, operations) -> operations.reschedule(dead, dead.getExecution().executionTime))
                .execute((instance, context) ->
                        completion(ringOrPutOff(handler, instance.getId(), context.getExecution().executionTime)));
    }

    private static Optional<Instant> ringOrPutOff(Handler handler, String id, Instant time) {
        try {
            return handler.ring(id, time);
        } catch (RuntimeException e) {
            LOG.log(WARNING, "cannot deal with " + id + "; it will be tried again", e);
            LockSupport.parkNanos(AFTER_FAILURE.toNanos());
            return Optional.of(time);
        }
    }

    private static CompletionHandler<Void> completion(Optional<Instant> next) {
        return (done, operations) ->
                next.ifPresentOrElse(time -> operations.reschedule(done, time), operations::remove);
    }

    /** A source whose every connection is the transaction's, and stays open. */
    private static DataSource within(Sql sql) {
        Connection borrowed = proxy(Connection.class, (_, method, arguments) -> {
            try {
                return method.getName().equals("close") ? null : method.invoke(sql.connection(), arguments);
            } catch (InvocationTargetException e) {
                throw Objects.requireNonNullElse(e.getCause(), e);
            }
        });
        return proxy(DataSource.class, (_, method, _) -> {
            if (!method.getName().equals("getConnection")) {
                throw new UnsupportedOperationException(method.getName());
            }
            return borrowed;
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(Alarms.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
