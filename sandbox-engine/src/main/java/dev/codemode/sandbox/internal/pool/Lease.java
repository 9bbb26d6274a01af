package dev.codemode.sandbox.internal.pool;

import dev.codemode.sandbox.wire.Order;
import java.util.function.Consumer;

/**
 * One run's use of a worker, from when the pool assigns it until it is released. It carries the run's orders and
 * signals, and tracks how long the run has been computing.
 */
final class Lease {
    private static final int TICKS_PER_WAKING = 20;

    private final int run;
    private final Worker worker;
    private final boolean exclusive;
    private final Consumer<Signal> inbox;
    private volatile boolean computing = true;
    private volatile boolean hasBegun;
    private int ticksBeforeBeginning;
    private volatile long awaitedAt;
    private volatile long computingSince = System.nanoTime();

    Lease(int run, Worker worker, boolean exclusive, Consumer<Signal> inbox) {
        this.run = run;
        this.worker = worker;
        this.exclusive = exclusive;
        this.inbox = inbox;
    }

    int run() {
        return run;
    }

    Worker worker() {
        return worker;
    }

    boolean isExclusive() {
        return exclusive;
    }

    void send(Order order) {
        long sent = worker.send(run, order);
        if (!(order instanceof Order.Stop)) {
            awaitedAt = sent;
        }
    }

    /** The run has answered its last order. */
    void acknowledge() {
        worker.hasRead(awaitedAt);
    }

    void signal(Signal signal) {
        inbox.accept(signal);
    }

    /** A run that waits to begin has no deadline that is near, and in a crowd waking them all takes a share of a core. */
    void tick() {
        if (hasBegun || ++ticksBeforeBeginning % TICKS_PER_WAKING == 0) {
            signal(new Signal.Tick());
        }
    }

    void setComputing(boolean computing) {
        this.computingSince = System.nanoTime();
        this.computing = computing;
    }

    /** Until now it may only have been waiting in line for a context, which more workers would not shorten. */
    void begin() {
        computingSince = System.nanoTime();
        hasBegun = true;
    }

    boolean isComputing() {
        return computing;
    }

    /** How long the run has been computing without a pause. */
    long computingNanos() {
        return computing ? System.nanoTime() - computingSince : 0;
    }

    boolean hasBegun() {
        return hasBegun;
    }
}
