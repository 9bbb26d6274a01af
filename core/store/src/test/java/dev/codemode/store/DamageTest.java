package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    private static final int PAGE = 4096;

    private Path file;

    @BeforeEach
    void createDatabase(@TempDir Path folder) {
        file = folder.resolve("state.db");
        try (Database database = Database.sqlite(file)) {
            database.change(sql -> sql.update("insert into tool_lists values ('f', 0, 'text')"));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 100, PAGE, 5 * PAGE + 7})
    void aTruncatedFileIsLeftAsItIs(int length) throws IOException {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
        assertRefused(length == 0 ? "has been emptied" : "is damaged");
    }

    @Test
    void theLogOfAnEmptiedFileIsKeptToo() throws IOException {
        Files.write(file, new byte[0]);
        Files.delete(Path.of(file + ".lock"));
        Path log = Files.writeString(Path.of(file + "-wal"), "the last transactions");
        assertRefused("has been emptied");
        assertThat(log).hasContent("the last transactions");
    }

    @Test
    void aFileOfGarbageIsLeftAsItIs() throws IOException {
        Files.writeString(file, "garbage".repeat(PAGE));
        assertRefused("is damaged");
    }

    @Test
    void aDamagedPageIsReportedWhenItIsRead() throws IOException {
        int page;
        try (Database database = Database.sqlite(file)) {
            long root =
                    database.read(sql -> sql.number("select rootpage from sqlite_master where name = 'tool_lists'"));
            page = (int) root;
        }
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, (page - 1) * PAGE, page * PAGE, (byte) 0xff);
        Files.write(file, bytes);
        assertRefused("is damaged");
    }

    @Test
    void aFileWhoseTablesWereDroppedCountsAsEmptied() throws IOException, SQLException {
        List<String> tables;
        try (Database database = Database.sqlite(file)) {
            tables = database.read(sql -> sql.list(
                    "select name from sqlite_master where type = 'table' and name not like 'sqlite%'",
                    row -> row.getString(1)));
        }
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            for (String table : tables) {
                statement.executeUpdate("drop table " + table);
            }
        }
        assertRefused("has been emptied");
    }

    @Test
    void aNewDatabaseIsMadeWhereNoneWasFinishedOrTheOldOneWasMovedAway() throws IOException {
        Files.delete(file);
        assertThat(storedText(file)).isEmpty();

        Files.write(file, new byte[0]);
        Files.writeString(Path.of(file + ".lock"), "creating\n");
        assertThat(storedText(file)).isEmpty();
        assertThat(Path.of(file + ".lock")).isEmptyFile();

        assertThat(storedText(Files.createFile(file.resolveSibling("never-used.db"))))
                .isEmpty();
    }

    @Test
    void aFullDiskIsCalledThatAndLosesNothing() {
        try (Database database = Database.sqlite(file)) {
            // SQLite fails at this limit as it does on a full disk.
            database.read(sql -> sql.number("pragma max_page_count = 1"));
            assertThatThrownBy(() -> database.writeDurably(
                            sql -> sql.update("insert into tool_lists values ('g', 0, ?)", "x".repeat(100 * PAGE))))
                    .isInstanceOf(StoreException.class)
                    .hasMessageStartingWith("The disk is full, so " + file + " cannot be written to");

            database.read(sql -> sql.number("pragma max_page_count = 100000"));
            database.change(sql -> sql.update("insert into tool_lists values ('h', 0, 'more')"));
        }
        assertThat(storedText(file)).containsExactly("text", "more");
    }

    /** Twice, since the first try must not clear the way for the second. */
    private void assertRefused(String state) throws IOException {
        byte[] before = Files.readAllBytes(file);
        for (int tries = 0; tries < 2; tries++) {
            assertThatThrownBy(() -> storedText(file))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContainingAll(file.toString(), state, "To recover");
        }
        assertThat(file).hasBinaryContent(before);
    }

    private static List<String> storedText(Path file) {
        try (Database database = Database.sqlite(file)) {
            return database.read(sql -> sql.list("select json from tool_lists", row -> row.getString(1)));
        }
    }
}
