package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Sliding windows for rules that have a rate limit. They are stored, so that they hold across commands. */
public record RateLimits(Database database, InstantSource clock) {
    /** Drops the uses that no longer count, also of rules that are gone. */
    public void sweep() {
        database.send(sql -> sql.queue("delete from rate_uses where expires_at <= ?", clock.millis()));
    }

    /** Counts a call, or says how long it is until one may be made. */
    Optional<Duration> take(Policy.Rate rate) {
        long now = clock.millis();
        String use = UUID.randomUUID().toString();
        // All in one round trip, so that the rule is locked no longer than the database works on it.
        List<Long> ends = database.commit(sql -> {
            sql.lock(rate.key());
            sql.queue("delete from rate_uses where rule = ? and expires_at <= ?", rate.key(), now);
            sql.queue(
                    "insert into rate_uses select ?, ?, ? where (select count(*) from rate_uses where rule = ?) < ?",
                    rate.key(),
                    now + rate.period().toMillis(),
                    use,
                    rate.key(),
                    rate.calls());
            return sql.listAfterCommit("""
                    select min(expires_at) from rate_uses where rule = ?
                    having count(case when id = ? then 1 end) = 0
                    """, row -> row.getLong(1), rate.key(), use);
        });
        return ends.stream().findFirst().map(next -> Duration.ofMillis(Math.max(0, next - now)));
    }
}
