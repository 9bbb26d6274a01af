package dev.codemode.runtime;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lets only one of a run and its resumes go at a time, across processes. Each family locks one byte of a file, and
 * the operating system frees it when its holder dies, so nothing has to guess whether a run is still alive.
 */
record FamilyLocks(Path file) {
    /** Closing any channel to a file drops all of the process's locks on it, so there is one, and it stays open. */
    private static final Map<Path, FileChannel> CHANNELS = new ConcurrentHashMap<>();

    record Held(FileLock lock) implements AutoCloseable {
        @Override
        public void close() {
            try {
                lock.release();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    Optional<Held> tryLock(String family) {
        long position = Long.parseLong(Json.digest(family).substring(0, 15), 16);
        try {
            return Optional.ofNullable(
                            CHANNELS.computeIfAbsent(file, FamilyLocks::open).tryLock(position, 1, false))
                    .map(Held::new);
        } catch (OverlappingFileLockException _) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot lock " + file, e);
        }
    }

    boolean isHeld(String family) {
        Optional<Held> lock = tryLock(family);
        lock.ifPresent(Held::close);
        return lock.isEmpty();
    }

    private static FileChannel open(Path file) {
        try {
            return FileChannel.open(file, CREATE, WRITE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot open " + file, e);
        }
    }
}
