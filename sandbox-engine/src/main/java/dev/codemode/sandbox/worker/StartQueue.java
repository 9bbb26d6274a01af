package dev.codemode.sandbox.worker;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Has runs start one by one, in the order in which they came. In a crowd their threads would otherwise starve the JVM's
 * compiler and every other process, and all of them would be slow for long.
 */
final class StartQueue {
    /** A run that computes for longer than this holds up no other. */
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Lock line = new ReentrantLock(true);
    private CountDownLatch turnEnded = new CountDownLatch(0);
    private long turnBegan;

    /** Returns what ends the turn, which is for when the run first waits for something. */
    Runnable awaitTurn() {
        line.lock();
        try {
            var _ = turnEnded.await(turnBegan + TURN_NANOS - System.nanoTime(), TimeUnit.NANOSECONDS);
            turnEnded = new CountDownLatch(1);
            turnBegan = System.nanoTime();
            return turnEnded::countDown;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return () -> {};
        } finally {
            line.unlock();
        }
    }
}
