package dev.codemode.connectors.config;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Files that hold secrets, and that several processes may change at once. */
public final class PrivateFiles {
    /** A file lock keeps out other processes, but not other threads. */
    private static final Map<Path, Lock> LOCKS = new ConcurrentHashMap<>();

    public interface Work<T> {
        T run() throws IOException;
    }

    private PrivateFiles() {}

    /**
     * Readers see the old text or the new, whatever happens. A new file is its owner's only; an old one keeps its mode.
     */
    public static void replace(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(
                Files.createDirectories(file.toAbsolutePath().resolveSibling("")), ".codemode", ".tmp");
        try {
            Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            if (Files.exists(file) && Files.getFileStore(draft).supportsFileAttributeView("posix")) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Does the work while no other thread or process holds the same lock file. */
    public static <T> T exclusively(Path lockFile, Work<T> work) throws IOException {
        Lock lock = LOCKS.computeIfAbsent(lockFile, _ -> new ReentrantLock());
        lock.lock();
        try (FileChannel channel = FileChannel.open(lockFile, CREATE, WRITE);
                FileLock _ = channel.lock()) {
            return work.run();
        } finally {
            lock.unlock();
        }
    }
}
