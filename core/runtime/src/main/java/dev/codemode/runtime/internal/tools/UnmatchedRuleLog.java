package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.store.StoreException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Logs each policy rule that matches no tool, once, as soon as enough servers' tools are known to be sure of it. */
public final class UnmatchedRuleLog {
    private static final System.Logger LOG = System.getLogger(UnmatchedRuleLog.class.getName());

    private final Set<String> logged = ConcurrentHashMap.newKeySet();
    private volatile @Nullable RuleCoverage coverage;

    /** Takes the place of the policy and servers so far. */
    public void watch(RuleCoverage current) {
        coverage = current;
    }

    /** Looks again, on a thread of its own, so that no request waits for stored tool lists to be read. */
    public void update() {
        RuleCoverage current = coverage;
        if (current != null && !current.policy().rules().isEmpty()) {
            Thread.startVirtualThread(() -> log(current));
        }
    }

    private void log(RuleCoverage current) {
        try {
            current.unmatchedRules().stream().filter(logged::add).forEach(rule -> LOG.log(WARNING, "{0}", rule));
        } catch (StoreException e) {
            LOG.log(DEBUG, "cannot compare the policy with the stored tool lists", e);
        }
    }
}
