package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.util.List;

/**
 * How a job is queued.
 *
 * @param priority from 0 to 100; of the jobs that are due, the highest goes first
 * @param retries how often it is tried again after a failure
 * @param backoffMs the pause before the first retry, which doubles with each further one, up to an hour
 */
public record JobSettings(long delayMs, int priority, int retries, long backoffMs) {
    public static final JobSettings DEFAULTS = new JobSettings(0, 50, 2, 1000);

    static final List<String> KEYS = List.of("delayMs", "priority", "retries", "backoffMs");

    private static final int MAX_BACKOFF_MS = 3_600_000;
    private static final int MAX_DELAY_MS = Integer.MAX_VALUE;
    private static final int MAX_PRIORITY = 100;
    private static final int MAX_RETRIES = 100;

    public JobSettings {
        check("the delay", delayMs, MAX_DELAY_MS);
        check("the priority", priority, MAX_PRIORITY);
        check("retries", retries, MAX_RETRIES);
        check("the backoff", backoffMs, MAX_BACKOFF_MS);
    }

    static JobSettings read(Section section) {
        return new JobSettings(
                section.get("delayMs").integer(0, MAX_DELAY_MS).orElse(0),
                section.get("priority").integer(0, MAX_PRIORITY).orElse(DEFAULTS.priority),
                section.get("retries").integer(0, MAX_RETRIES).orElse(DEFAULTS.retries),
                section.get("backoffMs")
                        .integer(0, MAX_BACKOFF_MS)
                        .map(Long::valueOf)
                        .orElse(DEFAULTS.backoffMs));
    }

    public long pauseAfter(int failures) {
        return Math.min(MAX_BACKOFF_MS, backoffMs << Math.min(failures - 1, Integer.SIZE));
    }

    private static void check(String what, long value, long max) {
        if (value < 0 || value > max) {
            throw new IllegalArgumentException("%s must be from 0 to %d, not %d".formatted(what, max, value));
        }
    }
}
