package dev.codemode.store;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** An interrupt closes the socket or the file that a thread is using, so work gets a thread that nobody interrupts. */
final class Uninterruptible {
    private Uninterruptible() {}

    static <T> T get(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, Thread::startVirtualThread)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException own ? own : e;
        }
    }
}
