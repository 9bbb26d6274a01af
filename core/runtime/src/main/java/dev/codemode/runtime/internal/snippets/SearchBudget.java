package dev.codemode.runtime.internal.snippets;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Keeps searches that lead to no snippet from costing more than a hundredth of the time. Such a search draws on a
 * credit, which fills up again as time passes. A reply waits for a search only as long as the credit lasts, and no
 * search starts while it is far overdrawn.
 */
final class SearchBudget {
    private static final Duration FULL = Duration.ofSeconds(2);
    private static final Duration MAX_DEBT = Duration.ofSeconds(5);
    private static final int TIME_PER_CREDIT = 100;

    private final InstantSource clock;
    private Duration credit = FULL;
    private Instant countedAt;

    SearchBudget(InstantSource clock) {
        this.clock = clock;
        this.countedAt = clock.instant();
    }

    /** How long a reply may wait, which may be less than nothing. Nothing if no search is to start. */
    synchronized Optional<Duration> patience() {
        Instant now = clock.instant();
        Duration earned = Duration.between(countedAt, now).abs().dividedBy(TIME_PER_CREDIT);
        credit = Collections.min(List.of(FULL, credit.plus(earned)));
        countedAt = now;
        return Optional.of(credit).filter(left -> left.plus(MAX_DEBT).isPositive());
    }

    synchronized void charge(Duration spent) {
        credit = credit.minus(spent);
    }

    synchronized void refill() {
        credit = FULL;
    }
}
