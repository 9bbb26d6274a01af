package dev.codemode.runtime;

import dev.codemode.runtime.internal.settings.JobSettings;

/**
 * How a job is queued.
 *
 * @param priority from 0 to 100; of the jobs that are due, the highest goes first
 * @param retries how often it is tried again after a failure
 * @param backoffMs the pause before the first retry, which doubles with each further one, up to an hour
 */
public record JobOptions(long delayMs, int priority, int retries, long backoffMs) {
    public static final JobOptions DEFAULTS = of(JobSettings.DEFAULTS);

    public JobOptions {
        var _ = new JobSettings(delayMs, priority, retries, backoffMs);
    }

    JobSettings settings() {
        return new JobSettings(delayMs, priority, retries, backoffMs);
    }

    private static JobOptions of(JobSettings settings) {
        return new JobOptions(settings.delayMs(), settings.priority(), settings.retries(), settings.backoffMs());
    }
}
