package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The signals for one run, in order. Waking a thread costs more than most signals do, so while the run's own thread
 * waits, the thread that brings a signal may handle it. Only one of them is at work at a time.
 */
final class Inbox {
    private final BlockingQueue<Signal> signals = new LinkedBlockingQueue<>();

    /** Counts a signal until the run's thread is at work on it, so that no later one overtakes it. */
    private final AtomicInteger unhandled = new AtomicInteger();

    /** The run's thread has this except while it waits. */
    private final Semaphore turn = new Semaphore(0);

    private Predicate<Signal> shortcut = _ -> false;

    /** Never blocks. */
    void add(Signal signal) {
        if (!takeShortcut(signal)) {
            unhandled.incrementAndGet();
            signals.add(signal);
        }
    }

    /** Null if none came in time. */
    @Nullable
    Signal await(long nanos) throws InterruptedException {
        return await(nanos, _ -> false);
    }

    /**
     * @param nanos {@link Long#MAX_VALUE} spares the cost of a timer
     * @param handler is offered the signals that come meanwhile, and says whether it has dealt with one. It must not block
     */
    @Nullable
    Signal await(long nanos, Predicate<Signal> handler) throws InterruptedException {
        shortcut = handler;
        turn.release();
        Signal signal;
        try {
            signal = nanos == Long.MAX_VALUE ? signals.take() : signals.poll(nanos, NANOSECONDS);
        } finally {
            turn.acquireUninterruptibly();
        }
        if (signal != null) {
            unhandled.decrementAndGet();
        }
        return signal;
    }

    boolean isEmpty() {
        return unhandled.get() == 0;
    }

    private boolean takeShortcut(Signal signal) {
        if (!turn.tryAcquire()) {
            return false;
        }
        try {
            return isEmpty() && shortcut.test(signal);
        } finally {
            turn.release();
        }
    }
}
