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

    /**
     * Writes in one transaction, which survives the death of the process. All that use this method, or
     * {@link #writeDurably}, take turns.
     */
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

    /** Reads with no snapshot, which spares a round trip. Each query sees all that was committed before it. */
    default <T> T peek(Function<Sql, T> work) {
        return read(work);
    }

    /**
     * Like {@link #write}, but side by side with other transactions. The work has to rely on constraints, on the rows
     * that it changes, and on {@link Sql#lock}.
     */
    default <T> T commit(Function<Sql, T> work) {
        return write(work);
    }

    /** Like {@link #commit}, but survives a power cut too. */
    default <T> T commitDurably(Function<Sql, T> work) {
        return writeDurably(work);
    }

    /** Like {@link #commit}, for work that has no result. */
    default void send(Consumer<Sql> work) {
        commit(sql -> {
            work.accept(sql);
            return true;
        });
    }

    /** Whether processes on other machines may be using it. */
    default boolean isNetworked() {
        return false;
    }

    Locks locks();

    /** Lets go of its file, as closing would, until it is next used. */
    default void rest() {}

    @Override
    void close();
}
