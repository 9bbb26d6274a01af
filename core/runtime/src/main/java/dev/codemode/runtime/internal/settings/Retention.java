package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.time.Duration;
import java.util.List;

/** The setting {@code retention}: how much of each user's {@code $results} and journal is kept, and for how long. */
public record Retention(long resultsBytes, long journalBytes, Duration journalAge, Duration auditAge) {
    private static final long BYTES_PER_MB = 1024 * 1024;
    private static final int MAX_MB = 1_000_000;
    private static final int MAX_DAYS = 36_500;

    static Retention read(Section section) {
        section.expectKeys(List.of("resultsMb", "journalMb", "journalDays", "auditDays"));
        int journalDays = section.get("journalDays").integer(1, MAX_DAYS).orElse(30);
        return new Retention(
                section.get("resultsMb").integer(1, MAX_MB).orElse(256) * BYTES_PER_MB,
                section.get("journalMb").integer(1, MAX_MB).orElse(512) * BYTES_PER_MB,
                Duration.ofDays(journalDays),
                Duration.ofDays(section.get("auditDays").integer(1, MAX_DAYS).orElse(journalDays)));
    }
}
