package dev.codemode.http;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/**
 * Limits one user's requests: how many are open at once, and how many begin in a minute. The rate is a token bucket that holds a minute's worth and refills evenly.
 */
final class RequestLimiter {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final InstantSource clock;
    private Instant lastAsked;

    /** How long the bucket needed to be full again, when it was last asked. */
    private Duration refillTime = Duration.ZERO;

    private int open;

    RequestLimiter(InstantSource clock) {
        this.clock = clock;
        this.lastAsked = clock.instant();
    }

    /** Counts a request as open until {@link #release}, or throws {@link HttpProblem} with status 429. */
    synchronized void acquire(int perMinute, long maxOpen) {
        refill();
        Duration debt = refillTime.plus(MINUTE.dividedBy(perMinute));
        if (debt.compareTo(MINUTE) > 0) {
            throw refusal(
                    "You have made over %d requests in a minute (http.requestsPerMinute)".formatted(perMinute),
                    debt.minus(MINUTE));
        }
        if (open >= maxOpen) {
            throw refusal("You have %d requests open already (http.concurrentRuns)".formatted(open), Duration.ZERO);
        }
        refillTime = debt;
        open++;
    }

    synchronized void release() {
        open--;
    }

    /** Only time that goes forward counts, so that a clock which is set back locks nobody out. */
    private void refill() {
        Instant now = clock.instant();
        if (now.isAfter(lastAsked)) {
            Duration left = refillTime.minus(Duration.between(lastAsked, now));
            refillTime = left.isNegative() ? Duration.ZERO : left;
        }
        lastAsked = now;
    }

    private static HttpProblem refusal(String why, Duration wait) {
        return new HttpProblem(429, why).withHeader("Retry-After", String.valueOf(wait.toSeconds() + 1));
    }
}
