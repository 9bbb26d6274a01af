package dev.codemode.connectors.http;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** Reads how long a server asks to be left alone. */
final class RetryAfter {
    private static final String NUMBER = "\\d{1,9}(\\.\\d+)?";

    private RetryAfter() {}

    static Optional<Duration> in(HttpHeaders headers) {
        return headers.firstValue("Retry-After-Ms")
                .filter(text -> text.matches(NUMBER))
                .map(millis -> Duration.ofMillis(Math.round(Double.parseDouble(millis))))
                .or(() -> headers.firstValue("Retry-After")
                        .flatMap(text -> text.matches(NUMBER)
                                ? Optional.of(Duration.ofMillis(Math.round(Double.parseDouble(text) * 1000)))
                                : until(text, headers)));
    }

    /** By the server's own clock if it shows that, since the two may differ. */
    private static Optional<Duration> until(String date, HttpHeaders headers) {
        Instant now = headers.firstValue("Date").flatMap(RetryAfter::instantOf).orElseGet(Instant::now);
        return instantOf(date).map(then -> then.isAfter(now) ? Duration.between(now, then) : Duration.ZERO);
    }

    private static Optional<Instant> instantOf(String date) {
        try {
            return Optional.of(ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant());
        } catch (DateTimeParseException _) {
            return Optional.empty();
        }
    }
}
