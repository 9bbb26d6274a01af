package dev.codemode.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Copies all that a SQLite file holds to an empty PostgreSQL database, wholly or not at all. */
public final class Transfer {
    private static final int BATCH_ROWS = 500;
    private static final long BATCH_CHARS = 4_000_000;

    /** These refer to each other in this order. */
    private static final List<String> FIRST = List.of("families", "runs");

    /** Triggers keep these for the rows that are copied. */
    private static final String TOTALS = "owner_usage";

    /** A gateway that has merely started has written these. */
    private static final Set<String> EXPENDABLE = Set.of("usage", "tool_lists", "vectors", "nodes");

    private final Sql source;
    private final Sql target;

    private Transfer(Sql source, Sql target) {
        this.source = source;
        this.target = target;
    }

    /** Returns the number of rows by table. The last step is part of the target's transaction. */
    public static Map<String, Long> copy(Database from, Database to, Consumer<Sql> lastStep) {
        return from.read(source -> to.writeDurably(target -> {
            Map<String, Long> rows = new Transfer(source, target).copyAll();
            lastStep.accept(target);
            return rows;
        }));
    }

    private Map<String, Long> copyAll() {
        List<String> all = source.list(
                "select name from sqlite_master where type = 'table' and name not like 'sqlite%' and name not like 'flyway%'",
                row -> row.getString(1));
        for (String table : all) {
            if (!EXPENDABLE.contains(table) && target.number("select count(*) from " + table) > 0) {
                throw new IllegalArgumentException(
                        "that database is in use already (it has rows in " + table + "); give an empty one");
            }
        }
        Map<String, Long> rows = new LinkedHashMap<>();
        Stream.concat(FIRST.stream(), all.stream().filter(table -> !table.equals(TOTALS)))
                .distinct()
                .forEach(table -> rows.put(table, copy(table)));
        carryOnCounting();
        return rows;
    }

    private long copy(String table) {
        target.update("delete from " + table);
        try (Statement query = source.connection().createStatement();
                ResultSet rows = query.executeQuery("select * from " + table)) {
            List<String> columns = new ArrayList<>();
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                columns.add(rows.getMetaData().getColumnName(i));
            }
            String names = String.join(", ", columns);
            try (PreparedStatement probe = target.connection().prepareStatement("select " + names + " from " + table);
                    PreparedStatement insert = target.connection()
                            .prepareStatement("insert into %s (%s) values (?%s)"
                                    .formatted(table, names, ", ?".repeat(columns.size() - 1)))) {
                return copyRows(rows, probe.getMetaData(), insert);
            }
        } catch (SQLException e) {
            throw new StoreException("Cannot copy " + table, e);
        }
    }

    private long copyRows(ResultSet rows, ResultSetMetaData wanted, PreparedStatement insert) throws SQLException {
        long count = 0;
        long chars = 0;
        while (rows.next()) {
            for (int i = 1; i <= wanted.getColumnCount(); i++) {
                Object value = rows.getObject(i);
                chars += value instanceof String text ? text.length() : 0;
                insert.setObject(
                        i,
                        value == null
                                ? null
                                : switch (wanted.getColumnType(i)) {
                                    case Types.TIMESTAMP -> rows.getTimestamp(i);
                                    case Types.BIT -> rows.getBoolean(i);
                                    default -> target.stored(value);
                                });
            }
            insert.addBatch();
            if (++count % BATCH_ROWS == 0 || chars > BATCH_CHARS) {
                insert.executeBatch();
                chars = 0;
            }
        }
        insert.executeBatch();
        return count;
    }

    /** An id is never given out twice, even if its row has gone. */
    private void carryOnCounting() {
        source.list(
                        "select name, seq from sqlite_sequence where seq > 0",
                        row -> Map.entry(row.getString(1), row.getLong(2)))
                .forEach(last -> target.number("""
                        select setval(pg_get_serial_sequence(table_name, column_name), ?) from information_schema.columns
                        where table_schema = current_schema and table_name = ? and is_identity = 'YES'
                        """, last.getValue(), last.getKey()));
    }
}
