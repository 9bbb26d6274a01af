package dev.codemode.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Values always go in as parameters: an enum by its name, a boolean as 0 or 1. */
public final class Sql {
    public interface RowReader<T> {
        T read(Row row) throws SQLException;
    }

    private static final String POSTGRES_DISK_FULL = "53100";

    private final Connection connection;
    private final TextForm form;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    private final List<Runnable> afterCommit = new ArrayList<>();

    /** Null for SQLite, where a statement costs no round trip. */
    private @Nullable Pipeline pipeline;

    private Sql(Connection connection, TextForm form, @Nullable Pipeline pipeline) {
        this.connection = connection;
        this.form = form;
        this.pipeline = pipeline;
    }

    static Sql ofSqlite(Connection connection) {
        return new Sql(connection, TextForm.PLAIN, null);
    }

    static Sql ofPostgres(Connection connection) {
        return new Sql(connection, TextForm.WITHOUT_NUL, new Pipeline());
    }

    /** The operator that matches a pattern in any case. SQLite knows the cases of ASCII letters only. */
    public String likeInAnyCase() {
        return pipeline == null ? "like" : "ilike";
    }

    /** The text as a part of a pattern whose escape character is {@code !}. */
    public static String literalPattern(String text) {
        return text.replaceAll("[!%_]", "!$0");
    }

    /** Returns the number of rows changed. */
    public int update(String statement, @Nullable Object... values) {
        if (pipeline != null) {
            pipeline.add(statement, storedAll(values));
            return flush();
        }
        try {
            PreparedStatement update = bind(statement, values);
            int changed = update.executeUpdate();
            update.clearParameters();
            return changed;
        } catch (SQLException e) {
            throw failure(statement, e);
        }
    }

    /**
     * Like {@link #update}, within a transaction. The statement may wait to be sent with the next one that has a result,
     * or with the commit, and its failure is then thrown there.
     */
    public void queue(String statement, @Nullable Object... values) {
        if (pipeline == null || pipeline.isFull()) {
            var _ = update(statement, values);
        } else {
            pipeline.add(statement, storedAll(values));
        }
    }

    /** Waits for any other transaction that has locked the same subject, and holds it until this one ends. */
    public void lock(String subject) {
        if (pipeline != null) {
            pipeline.add("select pg_advisory_xact_lock(2, ?)", List.of(subject.hashCode()));
        }
    }

    public <T> List<T> list(String query, RowReader<T> reader, @Nullable Object... values) {
        List<T> results = new ArrayList<>();
        ask(query, values, reader, results);
        var _ = flush();
        return results;
    }

    /**
     * A query that is made just after the transaction has committed, in the same round trip, and so holds none of its
     * locks. The list is empty until then.
     */
    public <T> List<T> listAfterCommit(String query, RowReader<T> reader, @Nullable Object... values) {
        List<T> results = new ArrayList<>();
        afterCommit.add(() -> ask(query, values, reader, results));
        return results;
    }

    public <T> Optional<T> first(String query, RowReader<T> reader, @Nullable Object... values) {
        return list(query, reader, values).stream().findFirst();
    }

    /** The first column of the first row, or 0 if there is no row. */
    public long number(String query, @Nullable Object... values) {
        return first(query, row -> row.getLong(1), values).orElse(0L);
    }

    <T> T transaction(String begin, Function<Sql, T> work) {
        try {
            hold(begin);
            T result = work.apply(this);
            hold("commit");
            afterCommit.forEach(Runnable::run);
            var _ = flush();
            return result;
        } catch (RuntimeException | Error e) {
            pipeline = pipeline == null ? null : new Pipeline();
            try {
                execute("rollback");
            } catch (StoreException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        } finally {
            afterCommit.clear();
        }
    }

    void execute(String statements) {
        try {
            prepare(statements).execute();
        } catch (SQLException e) {
            throw failure(statements, e);
        }
    }

    /** With all that was queued sent. */
    Connection connection() {
        var _ = flush();
        return connection;
    }

    /** The value as the driver is to be given it. */
    @Nullable
    Object stored(@Nullable Object value) {
        return switch (value) {
            case Enum<?> constant -> constant.name();
            case Boolean flag -> flag ? 1 : 0;
            case String text -> form.write(text);
            case null, default -> value;
        };
    }

    void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new StoreException("Cannot close the database", e);
        }
    }

    private void hold(String statements) {
        if (pipeline == null) {
            execute(statements);
        } else {
            pipeline.add(statements, List.of());
        }
    }

    /** The rows are in the list after the next flush. */
    private <T> void ask(String query, @Nullable Object[] values, RowReader<T> reader, List<T> results) {
        Pipeline.Receiver receiver = rows -> {
            Row row = new Row(rows, form);
            while (rows.next()) {
                results.add(reader.read(row));
            }
        };
        if (pipeline != null) {
            pipeline.add(query, storedAll(values));
            pipeline.receive(receiver);
            return;
        }
        try (ResultSet rows = bind(query, values).executeQuery()) {
            receiver.take(rows);
        } catch (SQLException e) {
            throw failure(query, e);
        }
    }

    /** A row's reader may make queries of its own, which start a new pipeline. */
    private int flush() {
        Pipeline waiting = pipeline;
        if (waiting == null || waiting.isEmpty()) {
            return 0;
        }
        pipeline = new Pipeline();
        try {
            return waiting.send(connection);
        } catch (SQLException e) {
            throw failure("", e);
        }
    }

    private List<@Nullable Object> storedAll(@Nullable Object[] values) {
        List<@Nullable Object> all = new ArrayList<>(values.length);
        for (Object value : values) {
            all.add(stored(value));
        }
        return all;
    }

    private PreparedStatement bind(String text, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = prepare(text);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, stored(values[i]));
        }
        return statement;
    }

    private PreparedStatement prepare(String text) throws SQLException {
        PreparedStatement statement = prepared.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            prepared.put(text, statement);
        }
        return statement;
    }

    /** The driver finalises a statement that fails, so it has to be prepared afresh. */
    private StoreException failure(String statement, SQLException cause) {
        prepared.remove(statement);
        return new StoreException(
                POSTGRES_DISK_FULL.equals(cause.getSQLState()) ? "The database's disk is full" : "The database failed",
                cause);
    }
}
