package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;

/**
 * Learns from runs in the background. Each user's lessons are taken in order, and apart from everybody else's, so that
 * nobody waits for another's backlog.
 */
public final class Learner implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Learner.class.getName());

    /** The most that may wait to be looked at, for one user and for all. A lesson that would go past this is skipped. */
    private static final int USERS_BACKLOG_CHARS = 8_000_000;

    private static final int BACKLOG_CHARS = 4 * USERS_BACKLOG_CHARS;

    /** What a lesson counts for at least, so that many small ones are bounded too. */
    private static final int MIN_CHARS = 2000;

    /** An answer without the latest lessons is better than a late one. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** One user's lessons. */
    public final class Lane {
        private final ExecutorService thread = Executors.newSingleThreadExecutor(
                Thread.ofVirtual().name("observations").factory());
        private final Semaphore room = new Semaphore(USERS_BACKLOG_CHARS);

        /** Returns false if the lesson is skipped. */
        boolean later(int chars, Runnable lesson) {
            int weight = Math.max(chars, MIN_CHARS);
            if (!room.tryAcquire(weight)) {
                return false;
            }
            if (!backlog.tryAcquire(weight)) {
                room.release(weight);
                return false;
            }
            try {
                thread.execute(() -> take(lesson, weight));
                return true;
            } catch (RejectedExecutionException _) {
                return false;
            }
        }

        /** Waits briefly for the lessons so far, and not for those that come meanwhile. */
        void catchUp() throws InterruptedException {
            if (room.availablePermits() < USERS_BACKLOG_CHARS) {
                try {
                    thread.submit(() -> {}).get(PATIENCE.toMillis(), MILLISECONDS);
                } catch (ExecutionException | TimeoutException | RejectedExecutionException e) {
                    LOG.log(DEBUG, "going on without the latest lessons", e);
                }
            }
        }

        private void take(Runnable lesson, int weight) {
            try {
                lesson.run();
            } catch (RuntimeException e) {
                LOG.log(WARNING, "cannot learn from a result: {0}", e.getClass().getSimpleName());
            } finally {
                room.release(weight);
                backlog.release(weight);
            }
        }
    }

    private final Map<String, Lane> lanes = new ConcurrentHashMap<>();
    private final Semaphore backlog = new Semaphore(BACKLOG_CHARS);

    public Lane laneOf(String user) {
        return lanes.computeIfAbsent(user, _ -> new Lane());
    }

    /** Finishes what is waiting, or a command that runs one script would never learn anything. */
    @Override
    public void close() {
        lanes.values().forEach(lane -> lane.thread.close());
    }
}
