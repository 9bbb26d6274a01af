package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;

/** Refuses a request that is past a limit, before anything is done for it. */
public record RequestLimits(Limits limits) {
    public void check(RunSpec spec) throws Refusal {

        Limit longest = spec.isBackground() ? Limit.BACKGROUND_TIMEOUT_MS : Limit.MAX_TIMEOUT_MS;
        if (spec.timeoutMs(limits) > limits.get(longest)) {
            throw new Refusal(limits.exceeded(longest, "The timeout of " + spec.timeoutMs(limits) + " ms is too long")
                    .withHint(RunAdvice.onWaiting(spec, limits)));
        }
        if (spec.code() != null && spec.code().length() > limits.get(Limit.CODE_CHARS)) {
            throw new Refusal(limits.exceeded(Limit.CODE_CHARS, "The code is too long"));
        }
        if (spec.argument() == null) {
            return;
        }
        if (JsonTrees.isDeeperThan(limits.get(Limit.MAX_NESTING), spec.argument())) {
            throw new Refusal(limits.exceeded(Limit.MAX_NESTING, "The argument is nested too deeply"));
        }
        if (Json.write(spec.argument()).length() > limits.get(Limit.ARGUMENT_CHARS)) {
            throw new Refusal(limits.exceeded(Limit.ARGUMENT_CHARS, "The argument is too large"));
        }
    }
}
