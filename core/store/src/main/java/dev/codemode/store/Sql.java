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

    Sql(Connection connection, TextForm form) {
        this.connection = connection;
        this.form = form;
    }

    /** Returns the number of rows changed. */
    public int update(String statement, @Nullable Object... values) {
        try {
            PreparedStatement update = bind(statement, values);
            int changed = update.executeUpdate();
            update.clearParameters();
            return changed;
        } catch (SQLException e) {
            throw failure(statement, e);
        }
    }

    public <T> List<T> list(String query, RowReader<T> reader, @Nullable Object... values) {
        try (ResultSet rows = bind(query, values).executeQuery()) {
            List<T> results = new ArrayList<>();
            Row row = new Row(rows, form);
            while (rows.next()) {
                results.add(reader.read(row));
            }
            return results;
        } catch (SQLException e) {
            throw failure(query, e);
        }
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
            execute(begin);
            T result = work.apply(this);
            execute("commit");
            return result;
        } catch (RuntimeException | Error e) {
            try {
                execute("rollback");
            } catch (StoreException alreadyRolledBack) {
                e.addSuppressed(alreadyRolledBack);
            }
            throw e;
        }
    }

    void execute(String statements) {
        try {
            prepare(statements).execute();
        } catch (SQLException e) {
            throw failure(statements, e);
        }
    }

    Connection connection() {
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
