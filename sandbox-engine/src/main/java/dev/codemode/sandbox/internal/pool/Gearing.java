package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.codemode.sandbox.internal.Gear;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Judges when a tenant's runs are worth a {@link Gear#HEAVY} worker, and when no longer. The pool's lock guards it. */
final class Gearing {
    /** Where more runs will follow, one that computes for this long starts a heavy worker for them. */
    private static final long WORTH_IT_NANOS = MILLISECONDS.toNanos(250);

    /** A single run gains only if it goes on for several times as long as practising takes. */
    private static final long WORTH_IT_ALONE_NANOS = SECONDS.toNanos(2);

    /** What counts as computing on a heavy worker, which is quicker. */
    private static final long STILL_WORTH_IT_NANOS = WORTH_IT_NANOS / 3;

    private static final long UNNEEDED_NANOS = MINUTES.toNanos(10);
    private static final long SUPERSEDED_NANOS = SECONDS.toNanos(2);

    private final List<PooledWorker> workers;
    private final long worthItNanos;

    Gearing(List<PooledWorker> workers, boolean expectsMoreRuns) {
        this.workers = workers;
        this.worthItNanos = expectsMoreRuns ? WORTH_IT_NANOS : WORTH_IT_ALONE_NANOS;
    }

    void noteComputing() {
        for (PooledWorker pooled : workers) {
            if (pooled.computingNanos() > STILL_WORTH_IT_NANOS) {
                heavyBeside(pooled).forEach(heavy -> heavy.lastNeeded = System.nanoTime());
            }
        }
    }

    Optional<String> tenantInNeed() {
        return workers.stream()
                .filter(pooled -> pooled.computingNanos() > worthItNanos
                        && heavyBeside(pooled).findAny().isEmpty())
                .map(pooled -> pooled.tenant)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** The runs that have long been computing on a light worker, while a quicker one has nothing to do. */
    Stream<Lease> runsToMove() {
        return workers.stream()
                .filter(pooled -> pooled.gear == Gear.LIGHT
                        && heavyBeside(pooled).anyMatch(heavy -> heavy.hasPractised && heavy.leases.isEmpty()))
                .flatMap(pooled -> pooled.leases.values().stream())
                .filter(lease ->
                        lease.hasBegun() && !lease.isExclusive() && lease.computingNanos() > WORTH_IT_ALONE_NANOS);
    }

    /** An idle worker that no longer pays: a heavy one with nothing to compute, or a light one beside a heavy one. */
    Optional<PooledWorker> unneeded(boolean wantsSpare) {
        long now = System.nanoTime();
        return workers.stream()
                .filter(pooled -> pooled.leases.isEmpty() && now - pooled.lastUsed > SUPERSEDED_NANOS)
                .filter(pooled -> pooled.gear == Gear.HEAVY
                        ? now - pooled.lastNeeded > UNNEEDED_NANOS
                        : !wantsSpare && heavyBeside(pooled).anyMatch(heavy -> heavy.hasPractised))
                .findFirst();
    }

    private Stream<PooledWorker> heavyBeside(PooledWorker pooled) {
        return workers.stream()
                .filter(other -> other.gear == Gear.HEAVY && Objects.equals(other.tenant, pooled.tenant));
    }
}
