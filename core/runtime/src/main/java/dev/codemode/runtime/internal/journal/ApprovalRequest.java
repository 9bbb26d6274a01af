package dev.codemode.runtime.internal.journal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Calls that were put before a person at once, or that a dry run listed.
 *
 * @param rest whether their tools were allowed for the rest of the run too
 * @param decidedBy a user's name, which for the local user is empty
 * @param decidedAt unknown for a decision that was stored before such times were
 */
public record ApprovalRequest(
        String id,
        String run,
        boolean ofDryRun,
        Forecast forecast,
        Decision decision,
        boolean rest,
        String decidedBy,
        Optional<Instant> decidedAt) {
    public List<ForeseenCall> calls() {
        return forecast.calls();
    }

    boolean hasUnspentCalls() {
        return calls().stream().anyMatch(call -> !call.spent());
    }

    /** Such as "approved by ops at 2027-01-05T09:00:00Z". */
    public String describeDecision() {
        return decision.name().toLowerCase(Locale.ROOT)
                + decidedAt
                        .map(time -> " by %s at %s"
                                .formatted(
                                        decidedBy.isEmpty() ? "the local user" : decidedBy,
                                        time.truncatedTo(ChronoUnit.SECONDS)))
                        .orElse("");
    }
}
