package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;

/** Sliding windows for rules that have a rate limit. They are stored, so that they hold across commands. */
public record RateLimits(Database database, InstantSource clock) {

    /** Counts a call, or says how long it is until one may be made. */
    Optional<Duration> take(Policy.Rate rate) {
        return database.write(sql -> {
            long now = clock.millis();
            sql.update("delete from rate_uses where rule = ? and expires_at <= ?", rate.key(), now);
            if (sql.number("select count(*) from rate_uses where rule = ?", rate.key()) >= rate.calls()) {
                long next = sql.number("select min(expires_at) from rate_uses where rule = ?", rate.key());
                return Optional.of(Duration.ofMillis(next - now));
            }
            sql.update(
                    "insert into rate_uses values (?, ?)",
                    rate.key(),
                    now + rate.period().toMillis());
            return Optional.empty();
        });
    }
}
