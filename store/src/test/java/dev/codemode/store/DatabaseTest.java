package dev.codemode.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
    @TempDir
    Path folder;

    @Test
    void aNewFileIsPrivateInWalModeAndAtTheLastMigration() throws IOException {
        Path file = Files.createDirectory(folder.resolve("a b?#%é")).resolve("state.db");
        try (Database database = new Database(file)) {
            long latest =
                    database.read(sql -> sql.number("select max(cast(version as integer)) from flyway_schema_history"));
            assertThat(latest).isEqualTo(Migrations.VERSION);
            assertThat(Path.of(file + "-wal")).exists();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void aFailedTransactionLeavesNothingAndTheNextOneWorks() {
        String insert = "insert into sessions values (?, 0)";
        try (Database database = new Database(folder.resolve("state.db"))) {
            assertThatThrownBy(() -> database.write(sql -> sql.update(insert, "a") + sql.update(insert, "a")))
                    .isInstanceOf(StoreException.class);
            database.writeDurably(sql -> sql.update(insert, "b"));
            long sessions = database.read(sql -> sql.number("select count(*) from sessions"));
            assertThat(sessions).isOne();
        }
    }

    @Test
    void aFileFromANewerVersionOrOfAnotherKindIsLeftAlone() throws IOException {
        Path newer = folder.resolve("newer.db");
        try (Database database = new Database(newer)) {
            database.writeDurably(sql -> sql.update("pragma user_version = 999"));
        }
        assertThatThrownBy(() -> new Database(newer).read(_ -> 0)).hasMessageContaining("newer codemode");

        Path text = Files.writeString(folder.resolve("text.db"), "not a database, but somebody's notes");
        assertThatThrownBy(() -> new Database(text).read(_ -> 0)).hasMessageContaining("Cannot open " + text);
        assertThat(text).hasContent("not a database, but somebody's notes");
    }
}
