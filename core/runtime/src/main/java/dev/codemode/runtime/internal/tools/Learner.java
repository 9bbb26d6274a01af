package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.WARNING;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;

/** Does the work of all users' {@link Observations} in the background, one piece at a time. */
public final class Learner implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Learner.class.getName());

    /** The most that may wait to be looked at. A result that would go past this is skipped. */
    private static final int BACKLOG_CHARS = 8_000_000;

    private final ExecutorService thread = Executors.newSingleThreadExecutor(
            Thread.ofVirtual().name("observations").factory());
    private final Semaphore backlog = new Semaphore(BACKLOG_CHARS, true);

    /** Finishes what is waiting, or a command that runs one script would never learn anything. */
    @Override
    public void close() {
        thread.close();
    }

    void later(int chars, Runnable lesson) {
        if (!backlog.tryAcquire(chars)) {
            return;
        }
        try {
            thread.execute(() -> {
                try {
                    lesson.run();
                } catch (RuntimeException e) {
                    LOG.log(
                            WARNING,
                            "cannot learn from a result: {0}",
                            e.getClass().getSimpleName());
                } finally {
                    backlog.release(chars);
                }
            });
        } catch (RejectedExecutionException _) {
            backlog.release(chars);
        }
    }

    void catchUp() throws InterruptedException {
        backlog.acquire(BACKLOG_CHARS);
        backlog.release(BACKLOG_CHARS);
    }
}
