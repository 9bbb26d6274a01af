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
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Values always go in as parameters, an enum by its name. */
public final class Sql {
    public interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;
    private final Map<String, PreparedStatement> prepared = new HashMap<>();

    Sql(Connection connection) {
        this.connection = connection;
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
            while (rows.next()) {
                results.add(reader.read(rows));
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

    void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new StoreException("Cannot close the database", e);
        }
    }

    private PreparedStatement bind(String text, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = prepared.get(text);
        if (statement == null) {
            statement = connection.prepareStatement(text);
            prepared.put(text, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i] instanceof Enum<?> constant ? constant.name() : values[i]);
        }
        return statement;
    }

    /** The driver finalises a statement that fails, so it has to be prepared afresh. */
    private StoreException failure(String statement, SQLException cause) {
        prepared.remove(statement);
        return new StoreException("The database failed", cause);
    }
}
