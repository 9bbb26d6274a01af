package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.time.Duration;
import java.util.List;

/** The setting {@code retention}: how much of {@code $results} and of the journal is kept. */
public record Retention(long resultsBytes, long journalBytes, Duration journalAge) {
    private static final long BYTES_PER_MB = 1024 * 1024;
    private static final int MAX_MB = 1_000_000;

    static Retention read(Section section) {
        section.expectKeys(List.of("resultsMb", "journalMb", "journalDays"));
        return new Retention(
                section.get("resultsMb").integer(1, MAX_MB).orElse(256) * BYTES_PER_MB,
                section.get("journalMb").integer(1, MAX_MB).orElse(512) * BYTES_PER_MB,
                Duration.ofDays(section.get("journalDays").integer(1, 36_500).orElse(30)));
    }
}
