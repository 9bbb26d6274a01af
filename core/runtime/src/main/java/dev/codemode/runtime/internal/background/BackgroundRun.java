package dev.codemode.runtime.internal.background;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** A run on a thread of its own, in this process. */
final class BackgroundRun {
    private final LiveRun live;
    private final Waiters waiters;
    private final CompletableFuture<RunReply> reply = new CompletableFuture<>();
    private final CountDownLatch settled = new CountDownLatch(1);
    private final AtomicBoolean isCancelled = new AtomicBoolean();
    private final Thread thread;

    /** @param release is called when the run has ended */
    BackgroundRun(RunSpec spec, Function<RunSpec, RunReply> how, Waiters waiters, LiveRun live, Runnable release) {
        this.live = live;
        this.waiters = waiters;
        RunSpec own =
                spec.inBackground().withClient(waiters).withApprover(waiters).withWatcher(live);
        this.thread = Thread.ofVirtual().name("background-run").unstarted(() -> {
            try {
                reply.complete(how.apply(own));
            } catch (RuntimeException | Error e) {
                reply.completeExceptionally(e);
            } finally {
                release.run();
            }
        });
    }

    void start() {
        thread.start();
    }

    LiveRun live() {
        return live;
    }

    Waiters waiters() {
        return waiters;
    }

    /** Nothing if the run ended before it had a place in the journal. */
    Optional<OpenRun> awaitOpening() throws InterruptedException {
        var _ = Detached.await(CompletableFuture.anyOf(live.opened(), reply.handle((_, _) -> true)));
        return live.opened().isDone() ? Optional.of(live.opened().join()) : Optional.empty();
    }

    /** Throws what the request would have thrown in the foreground. */
    Optional<RunReply> awaitReply(Duration patience) throws InterruptedException {
        try {
            return Optional.of(reply.get(patience.toNanos(), NANOSECONDS));
        } catch (TimeoutException _) {
            return Optional.empty();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** A second interrupt would cut short the run's own tidying up. */
    void cancel() {
        if (isCancelled.compareAndSet(false, true)) {
            thread.interrupt();
        }
    }

    boolean isCancelled() {
        return isCancelled.get();
    }

    /** The journal has all that it will get of this run. */
    void settle() {
        settled.countDown();
    }

    void awaitSettling(Duration patience) throws InterruptedException {
        var _ = settled.await(patience.toNanos(), NANOSECONDS);
    }
}
