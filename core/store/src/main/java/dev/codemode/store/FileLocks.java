package dev.codemode.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Each lock is one byte of a file. */
final class FileLocks extends Locks {
    /** Closing any channel to a file drops all of the process's locks on it, so there is one, and it stays open. */
    private static final Map<Path, FileChannel> CHANNELS = new ConcurrentHashMap<>();

    private final Path file;

    FileLocks(Path file) {
        this.file = file;
    }

    @Override
    Optional<Held> tryLock(long number) {
        try {
            return Optional.ofNullable(
                            CHANNELS.computeIfAbsent(file, FileLocks::open).tryLock(number, 1, false))
                    .map(lock -> () -> release(lock));
        } catch (OverlappingFileLockException _) {
            return Optional.empty();
        } catch (IOException e) {
            throw new StoreException("Cannot lock " + file, e);
        }
    }

    private void release(FileLock lock) {
        try {
            lock.release();
        } catch (IOException e) {
            throw new StoreException("Cannot unlock " + file, e);
        }
    }

    private static FileChannel open(Path file) {
        try {
            return FileChannel.open(file, CREATE, WRITE);
        } catch (IOException e) {
            throw new StoreException("Cannot open " + file, e);
        }
    }
}
