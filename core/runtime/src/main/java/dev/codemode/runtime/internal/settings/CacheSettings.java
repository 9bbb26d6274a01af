package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import java.time.Duration;
import java.util.List;

/** The setting {@code cache}. With no time to live, the cache is off. */
public record CacheSettings(Duration timeToLive, List<String> patterns) {
    static CacheSettings read(Section section) {
        section.expectKeys(List.of("ttlMs", "match"));
        Section timeToLive = section.isPresent() ? section.get("ttlMs").required() : section.get("ttlMs");
        return new CacheSettings(
                Duration.ofMillis(timeToLive.integer(0, Integer.MAX_VALUE).orElse(0)),
                section.get("match").isPresent() ? section.get("match").strings() : List.of("*"));
    }
}
