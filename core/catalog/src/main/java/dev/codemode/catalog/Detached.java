package dev.codemode.catalog;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Does work on a thread of its own, so that its caller can give up on it even if it does not heed an interrupt. */
public final class Detached {
    private Detached() {}

    /** Cancelling the future interrupts the work. */
    public static <T> Future<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread.startVirtualThread(task);
        return task;
    }

    /** Whatever the work throws arrives as a {@link SourceException}. */
    public static <T> T call(Callable<T> work) throws InterruptedException {
        Future<T> task = start(work);
        try {
            return await(task);
        } finally {
            task.cancel(true);
        }
    }

    /** A failure arrives as a {@link SourceException}. An interrupt leaves the work running. */
    public static <T> T await(Future<T> future) throws InterruptedException {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw SourceException.from(e);
        }
    }
}
