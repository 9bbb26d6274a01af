package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    @TempDir
    Path folder;

    @Test
    void aNewFileIsPrivateInWalModeAndAtTheLastMigration() throws IOException {
        Path file = Files.createDirectory(folder.resolve("a b?#%é")).resolve("state.db");
        try (Database database = Database.sqlite(file)) {
            long version = database.read(sql -> sql.number("pragma user_version"));
            assertThat(Path.of("src/main/resources/dev/codemode/store/sqlite")
                            .toFile()
                            .list())
                    .hasSize((int) version);
            assertThat(Path.of(file + "-wal")).exists();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void whatAnOlderSchemaHeldIsEverybodysAfterTheMigration() throws SQLException {
        Path file = folder.resolve("old.db");
        Flyway.configure()
                .dataSource("jdbc:sqlite:" + file, "", "")
                .locations("classpath:dev/codemode/store/sqlite")
                .target("4")
                .load()
                .migrate();
        try (Connection old = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = old.createStatement()) {
            statement.executeUpdate("""
                    drop table flyway_schema_history;
                    pragma user_version = 4;
                    insert into snippet_versions values (7, 'k', 1, 'SAVED', 'PERSON', '', 0, 'text');
                    insert into snippet_counts values ('k', 5, 1);
                    insert into promoted_shapes values ('shape', 'k', '[]');
                    insert into masks values (3, 'EMAIL', 'a@b.cd')
                    """);
        }
        try (Database database = Database.sqlite(file)) {
            List<String> kept = database.read(sql -> sql.list("""
                    select v.id || source || runs || shape || masks.id || json from snippet_versions v
                    join snippet_counts using (owner, key) join promoted_shapes using (owner, key) join masks using (owner) where owner = ''
                    """, row -> row.getString(1)));
            assertThat(kept).containsExactly("7text5shape3a@b.cd");
        }
    }

    @Test
    @Tag("slow")
    void bothDatabasesHaveTheSameColumnsInTheSameOrder() {
        try (Database sqlite = Engine.SQLITE.create(folder).get();
                Database postgres = Engine.POSTGRES.create(folder).get()) {
            List<String> expected = sqlite.read(sql -> sql.list("""
                    select t.name || '.' || c.name from sqlite_master t, pragma_table_info(t.name) c
                    where t.type = 'table' and t.name not like 'sqlite%' and t.name not like 'flyway%' order by t.name, cid
                    """, row -> row.getString(1)));
            List<String> actual = postgres.read(sql -> sql.list("""
                    select table_name || '.' || column_name from information_schema.columns
                    where table_schema = 'public' and table_name not like 'flyway%' and column_name <> 'rowid' order by table_name, ordinal_position
                    """, row -> row.getString(1)));
            assertThat(actual).contains("jobs.family").isEqualTo(expected);
        }
    }

    @Test
    void anAddressNeverShowsItsPassword() {
        PostgresUrl url = new PostgresUrl("postgres://me:p%40ss+w@rd@db.example.com:5433/state?sslmode=require");
        assertThat(url.password()).isEqualTo("p@ss+w@rd");
        assertThat(url).hasToString("postgresql://db.example.com:5433/state");
        assertThat(new PostgresUrl("jdbc:postgresql://db/state?user=me&password=x").password())
                .isEqualTo("x");
        assertThatThrownBy(() -> new PostgresUrl("mysql://me:secret@db/state")).hasMessageNotContaining("secret");
    }

    @Test
    void cronGoesByItsZonesClock() {
        Cron daily = new Cron("30 9 * * 1-5", ZoneId.of("Europe/Berlin"));
        assertThat(daily.nextAfter(Instant.parse("2026-03-27T08:00:00Z"))).isEqualTo("2026-03-27T08:30:00Z");
        assertThat(daily.nextAfter(Instant.parse("2026-03-27T08:30:00Z"))).isEqualTo("2026-03-30T07:30:00Z");
        for (String wrong : List.of("* * * * * *", "61 * * * *", "0 0 30 2 *", "-")) {
            assertThatThrownBy(() -> new Cron(wrong, ZoneOffset.UTC).nextAfter(Instant.now()))
                    .as(wrong)
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void aFileFromANewerVersionOrOfAnotherKindIsLeftAlone() throws IOException {
        Path newer = folder.resolve("newer.db");
        try (Database database = Database.sqlite(newer)) {
            database.writeDurably(sql -> sql.update("pragma user_version = 999"));
        }
        assertThatThrownBy(() -> Database.sqlite(newer).read(_ -> 0)).hasMessageContaining("newer codemode");

        Path text = Files.writeString(folder.resolve("text.db"), "not a database, but somebody's notes");
        assertThatThrownBy(() -> Database.sqlite(text).read(_ -> 0)).hasMessageContaining("Cannot open " + text);
        assertThat(text).hasContent("not a database, but somebody's notes");
    }
}
