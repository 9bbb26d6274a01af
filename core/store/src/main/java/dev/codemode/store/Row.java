package dev.codemode.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;

/** The row that a query is at. Columns go by name, or by number from 1. */
public final class Row {
    private final ResultSet rows;
    private final TextForm form;

    Row(ResultSet rows, TextForm form) {
        this.rows = rows;
        this.form = form;
    }

    public String getString(String column) throws SQLException {
        return form.read(rows.getString(column));
    }

    public String getString(int column) throws SQLException {
        return form.read(rows.getString(column));
    }

    public long getLong(String column) throws SQLException {
        return rows.getLong(column);
    }

    public long getLong(int column) throws SQLException {
        return rows.getLong(column);
    }

    public int getInt(String column) throws SQLException {
        return rows.getInt(column);
    }

    public int getInt(int column) throws SQLException {
        return rows.getInt(column);
    }

    public boolean getBoolean(String column) throws SQLException {
        return rows.getInt(column) != 0;
    }

    public byte[] getBytes(int column) throws SQLException {
        return rows.getBytes(column);
    }

    Instant getInstant(int column) throws SQLException {
        return rows.getTimestamp(column).toInstant();
    }

    public boolean has(String column) throws SQLException {
        return rows.getObject(column) != null;
    }
}
