package dev.codemode.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Statements that are held back, to be sent to PostgreSQL together in one round trip. */
final class Pipeline {
    /** The driver keeps each distinct text prepared, and a long one is unlikely to come again. */
    private static final int MAX_STATEMENTS = 48;

    /** Takes the rows of one statement. */
    interface Receiver {
        void take(ResultSet rows) throws SQLException;
    }

    private final StringJoiner text = new StringJoiner(";");
    private final List<@Nullable Object> values = new ArrayList<>();
    private final Map<Integer, Receiver> receivers = new HashMap<>();
    private int statements;

    /** The text may be several statements, if it has no semicolon but between them. */
    void add(String statement, List<@Nullable Object> parameters) {
        text.add(statement);
        values.addAll(parameters);
        statements++;
        for (int at = statement.indexOf(';'); at >= 0; at = statement.indexOf(';', at + 1)) {
            statements++;
        }
    }

    /** For the rows of the statement that was added last. */
    void receive(Receiver receiver) {
        receivers.put(statements - 1, receiver);
    }

    boolean isEmpty() {
        return statements == 0;
    }

    boolean isFull() {
        return statements >= MAX_STATEMENTS;
    }

    /** Returns the number of rows that the last statement changed. */
    int send(Connection connection) throws SQLException {
        try (PreparedStatement all = connection.prepareStatement(text.toString())) {
            for (int i = 0; i < values.size(); i++) {
                all.setObject(i + 1, values.get(i));
            }
            var _ = all.execute();
            for (int position = 0; position < statements; position++) {
                if (position > 0) {
                    var _ = all.getMoreResults();
                }
                Receiver receiver = receivers.get(position);
                if (receiver != null) {
                    receiver.take(all.getResultSet());
                }
            }
            return all.getUpdateCount();
        }
    }
}
