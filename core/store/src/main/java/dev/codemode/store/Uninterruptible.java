package dev.codemode.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Does work on a thread that nobody interrupts, and waits for it. An interrupt would close the socket or the file that
 * the work is using.
 */
final class Uninterruptible {
    private Uninterruptible() {}

    static <T> T get(Supplier<T> work) {
        return await(CompletableFuture.supplyAsync(work, Thread::startVirtualThread));
    }

    static <T> T await(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException own ? own : e;
        }
    }
}
