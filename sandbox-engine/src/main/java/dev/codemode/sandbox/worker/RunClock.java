package dev.codemode.sandbox.worker;

/**
 * A script's clock. It is set by events, so a replay reads the same times; each read adds a step, so a busy-wait ends.
 */
final class RunClock {
    private static final long MICROS_PER_MILLI = 1000;
    private static final long MICROS_PER_READ = 10;

    private long micros;

    RunClock(long epochMillis) {
        advanceTo(epochMillis);
    }

    void advanceTo(long epochMillis) {
        micros = Math.max(micros, epochMillis * MICROS_PER_MILLI);
    }

    double read() {
        micros += MICROS_PER_READ;
        return (double) micros / MICROS_PER_MILLI;
    }

    /** The time, without the step that a read by the script takes. */
    long millis() {
        return micros / MICROS_PER_MILLI;
    }
}
