package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.time.Duration;
import java.util.Optional;

/** Applies one user's policy to a call: its denials and its rate limits. */
public record PolicyCheck(Policy policy, RateLimits rateLimits) {
    /** Returns the rule for the call, unless that denies it. */
    Policy.Rule ruleFor(ResolvedCall call) throws Refusal {
        Policy.Rule rule = policy.ruleFor(call.tool(), call.arguments());
        if (rule.action() == Policy.Action.DENY) {
            String what = call.tool().path() + (rule.arguments().isEmpty() ? "" : " with these arguments");
            throw new Refusal(
                    ErrorCode.DENIED, "The policy denies " + what, "Do not try to get round this. Tell the user.");
        }
        return rule;
    }

    /** Whether the tool is denied whatever its arguments turn out to be. */
    boolean deniesAlways(ResolvedCall call) {
        return policy.hides(call.tool());
    }

    /** Takes the call's share of its rule's rate limit, or refuses it. */
    void count(ResolvedCall call, Policy.Rule rule) throws Refusal {
        if (rule.rate().isEmpty()) {
            return;
        }
        Policy.Rate rate = rule.rate().get();
        Optional<Duration> wait = rateLimits.take(rate);
        if (wait.isPresent()) {
            throw new Refusal(new Failure(
                            ErrorCode.LIMIT_EXCEEDED,
                            "The policy's rateLimit for %s is %d calls in %d s"
                                    .formatted(
                                            call.tool().path(),
                                            rate.calls(),
                                            rate.period().toSeconds()))
                    .withHint("The next call is allowed in %d ms."
                            .formatted(wait.get().toMillis()))
                    .withData(Json.write(
                            Json.object().put("retryAfterMs", wait.get().toMillis()))));
        }
    }
}
