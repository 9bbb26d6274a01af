package dev.codemode.http;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.TimeUnit;

/** One user's requests: how many are open, and a bucket that holds a minute's worth and refills evenly. */
final class RequestLimiter {
    private static final long MINUTE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private long fullAt = System.nanoTime();
    private int open;

    synchronized void acquire(int perMinute, long maxOpen) {
        long now = System.nanoTime();
        long debt = Math.max(0, fullAt - now) + MINUTE_NANOS / perMinute;
        if (debt > MINUTE_NANOS) {
            throw refusal(
                    "You have made over %d requests in a minute (http.requestsPerMinute)".formatted(perMinute),
                    debt - MINUTE_NANOS);
        }
        if (open >= maxOpen) {
            throw refusal("You have %d requests open already (http.concurrentRuns)".formatted(open), 0);
        }
        fullAt = now + debt;
        open++;
    }

    synchronized void release() {
        open--;
    }

    private static HttpProblem refusal(String why, long waitNanos) {
        return new HttpProblem(429, why)
                .withHeader("Retry-After", String.valueOf(NANOSECONDS.toSeconds(waitNanos) + 1));
    }
}
