package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.time.Duration;
import java.util.Optional;

/** Applies one user's policy to a call: its denials, its approvals and its rate limits. */
public record PolicyCheck(Policy policy, RateLimits rateLimits, Secrets secrets) {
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

    /**
     * Whether the call may be sent now, or else has to wait for approval. One that may has used up its approval and its
     * share of the rate limit.
     */
    boolean clears(RunCalls run, ResolvedCall call, Policy.Rule rule) throws Refusal, InterruptedException {
        boolean asks = rule.action() == Policy.Action.ASK;
        if (asks && !isApproved(run, call)) {
            return false;
        }
        if (rule.rate().isPresent()) {
            count(call, rule.rate().get());
        }
        if (asks) {
            run.log().spendApproval(call);
        }
        return true;
    }

    private boolean isApproved(RunCalls run, ResolvedCall call) throws Refusal, InterruptedException {
        Decision decision = run.earlierCalls().decision(call);
        if (decision == Decision.UNDECIDED) {
            decision = run.askPerson(call.tool().path(), Json.write(secrets.redact(call.arguments())));
        }
        if (decision == Decision.REJECTED) {
            throw new Refusal(
                    ErrorCode.DENIED,
                    "A person rejected this call of " + call.tool().path(),
                    "Do not try it again unasked.");
        }
        return decision == Decision.APPROVED;
    }

    private void count(ResolvedCall call, Policy.Rate rate) throws Refusal {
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
