package dev.codemode.connectors.mcp;

import java.time.Duration;
import java.util.Optional;

/**
 * A circuit breaker for starting one server: the pause before the next start grows with each failure in a row. Not safe
 * for several threads.
 */
final class Breaker {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(30);
    private static final int FAILURES_TO_TRIP = 5;

    private int failuresInARow;
    private long nextStart = System.nanoTime();
    private String lastFailure = "";

    void noteFailure(String why) {
        long pause = Math.min(FIRST_PAUSE.toNanos() << Math.min(failuresInARow, 10), MAX_PAUSE.toNanos());
        failuresInARow++;
        nextStart = System.nanoTime() + (failuresInARow < FAILURES_TO_TRIP ? pause : MAX_PAUSE.toNanos());
        lastFailure = why;
    }

    void noteSuccess() {
        failuresInARow = 0;
        nextStart = System.nanoTime();
    }

    /** How long the next start has to wait. */
    Duration pause() {
        return Duration.ofNanos(Math.max(0, nextStart - System.nanoTime()));
    }

    /** Why calls are refused without waiting for the next start, if they are. */
    Optional<String> tripped() {
        return failuresInARow >= FAILURES_TO_TRIP && pause().isPositive()
                ? Optional.of("it failed %d times in a row, and is left alone for another %d s. Last time, %s"
                        .formatted(failuresInARow, pause().toSeconds() + 1, lastFailure))
                : Optional.empty();
    }
}
