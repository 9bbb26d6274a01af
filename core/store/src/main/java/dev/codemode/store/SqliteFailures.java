package dev.codemode.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Words for the failures of an SQLite file that only a person can mend: damage, and a full disk. */
final class SqliteFailures {
    /** With less than this free, SQLite cannot even make the index of its log. */
    private static final long MIN_FREE_BYTES = 64 * 1024;

    private static final String RECOVERY = """
            Nothing was put in its place. To recover, stop codemode, and move the file away together with its -wal \
            and -shm files. Then restore a backup, or let codemode start a new database, which will not have the runs, \
            jobs and saved snippets of this one. The configuration and logins are not affected.""";

    private SqliteFailures() {}

    /** For a file that is not worth opening. The state completes "the database …". */
    static StoreException unusable(Path file, String state) {
        return new StoreException("Cannot open %s: the database %s. %s".formatted(file, state, RECOVERY));
    }

    /** The failure with what to do about it, or as it is if its cause is none of those. */
    static StoreException explain(StoreException failure, Path file) {
        for (Throwable cause = failure.getCause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLiteException sqlite) {
                return explain(failure, sqlite, file);
            }
            if (cause instanceof IOException && hasNoRoom(file)) {
                return diskFull(file, cause);
            }
        }
        return failure;
    }

    private static StoreException explain(StoreException failure, SQLiteException cause, Path file) {
        // The low byte of an extended code is its primary one.
        return switch (SQLiteErrorCode.getErrorCode(cause.getResultCode().code & 0xff)) {
            case SQLITE_NOTADB ->
                StoreException.explaining(
                        "Cannot open %s: it is damaged, or is no SQLite database. %s".formatted(file, RECOVERY), cause);
            case SQLITE_CORRUPT ->
                StoreException.explaining("The database %s is damaged. %s".formatted(file, RECOVERY), cause);
            case SQLITE_FULL -> diskFull(file, cause);
            case SQLITE_IOERR, SQLITE_CANTOPEN -> {
                if (hasNoRoom(file)) {
                    yield diskFull(file, cause);
                }
                // SQLite gives this code for a quota, a limit on file size and a failing disk alike.
                yield cause.getResultCode() == SQLiteErrorCode.SQLITE_IOERR_WRITE
                        ? StoreException.explaining(
                                "Cannot write to %s: the disk is full, over a quota, or failing.".formatted(file),
                                cause)
                        : failure;
            }
            default -> failure;
        };
    }

    private static StoreException diskFull(Path file, Throwable cause) {
        return StoreException.explaining(
                "The disk is full, so %s cannot be written to. Free some space; what was stored before is intact."
                        .formatted(file),
                cause);
    }

    private static boolean hasNoRoom(Path file) {
        try {
            return Files.getFileStore(file.toAbsolutePath().resolveSibling("")).getUsableSpace() < MIN_FREE_BYTES;
        } catch (IOException _) {
            return false;
        }
    }
}
