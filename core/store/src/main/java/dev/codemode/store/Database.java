package dev.codemode.store;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A database that is opened and migrated on first use. Many threads and many processes may share it. Transactions do
 * not nest, are not interrupted, and may run on another thread than their caller's.
 */
public sealed interface Database extends AutoCloseable permits SqliteDatabase, PostgresDatabase {

    static Database sqlite(Path file) {
        return new SqliteDatabase(file);
    }

    /** One in memory, which is gone when it is closed. Only its locks are in the folder. */
    static Database scratch(Path folder) {
        return new SqliteDatabase(folder.resolve(SqliteDatabase.IN_MEMORY));
    }

    static Database postgres(PostgresUrl url) {
        return new PostgresDatabase(url);
    }

    /** Reads from one snapshot. */
    <T> T read(Function<Sql, T> work);

    /** Writes in one transaction, which survives the death of the process. No other is written meanwhile. */
    <T> T write(Function<Sql, T> work);

    /** Like {@link #write}, but survives a power cut too. This waits for the disk. */
    <T> T writeDurably(Function<Sql, T> work);

    /** Like {@link #write}, for work that has no result. */
    default void change(Consumer<Sql> work) {
        write(sql -> {
            work.accept(sql);
            return true;
        });
    }

    Locks locks();

    /** Lets go of its file, as closing would, until it is next used. */
    default void rest() {}

    @Override
    void close();
}
