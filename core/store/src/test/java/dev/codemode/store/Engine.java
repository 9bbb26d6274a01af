package dev.codemode.store;

import dev.codemode.testing.TestPostgres;
import java.nio.file.Path;
import java.util.function.Supplier;

/** The databases that every test of the store runs on. */
enum Engine {
    SQLITE,
    POSTGRES;

    /** Each that the supplier gives is another process's view of one new database. */
    Supplier<Database> create(Path folder) {
        if (this == SQLITE) {
            return () -> Database.sqlite(folder.resolve("state.db"));
        }
        PostgresUrl url = new PostgresUrl(TestPostgres.newDatabase());
        return () -> Database.postgres(url);
    }
}
