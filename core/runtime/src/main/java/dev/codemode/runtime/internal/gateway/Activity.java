package dev.codemode.runtime.internal.gateway;

import java.time.Duration;

/** Whether a gateway is answering any request, since when it has not been, and how many it has answered. */
final class Activity {
    private int requests;
    private long answered;
    private long lastEnd = System.nanoTime();

    synchronized void begin() {
        requests++;
    }

    synchronized void awaitIdle() throws InterruptedException {
        while (requests > 0) {
            wait();
        }
    }

    synchronized void end() {
        requests--;
        answered++;
        notifyAll();
        lastEnd = System.nanoTime();
    }

    synchronized long answered() {
        return answered;
    }

    synchronized boolean hasBeenIdleFor(Duration time) {
        return requests == 0 && System.nanoTime() - lastEnd >= time.toNanos();
    }
}
