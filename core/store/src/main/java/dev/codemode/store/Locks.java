package dev.codemode.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;

/**
 * Locks by name, among all the processes that share a database. One is freed when its holder dies, so nothing has to
 * guess whether that is still alive.
 */
public abstract sealed class Locks permits FileLocks, AdvisoryLocks {

    public interface Held extends AutoCloseable {
        @Override
        void close();
    }

    /** Nothing if it is held, even by the calling thread. */
    public final Optional<Held> tryLock(String name) {
        return tryLock(UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).getLeastSignificantBits() & (-1L >>> 4));
    }

    public final boolean isHeld(String name) {
        Optional<Held> lock = tryLock(name);
        lock.ifPresent(Held::close);
        return lock.isEmpty();
    }

    /** Like {@link #tryLock}, but tries for this long. */
    public final Optional<Held> lock(String name, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        Optional<Held> lock = tryLock(name);
        while (lock.isEmpty() && deadline - System.nanoTime() > 0) {
            MILLISECONDS.sleep(10);
            lock = tryLock(name);
        }
        return lock;
    }

    abstract Optional<Held> tryLock(long number);
}
