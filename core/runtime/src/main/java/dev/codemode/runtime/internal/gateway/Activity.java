package dev.codemode.runtime.internal.gateway;

import java.time.Duration;

/** Whether a gateway is answering any request, and since when it has not been. */
final class Activity {
    private int requests;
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
        notifyAll();
        lastEnd = System.nanoTime();
    }

    synchronized boolean hasBeenIdleFor(Duration time) {
        return requests == 0 && System.nanoTime() - lastEnd >= time.toNanos();
    }
}
