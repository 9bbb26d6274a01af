package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.codemode.sandbox.wire.Report;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A worker as the pool sees it: its tenant, and the runs that are on it. The pool's lock guards all but the leases. */
final class PooledWorker implements Worker.Listener {
    /** How long a busy tenant keeps a worker that another is waiting for. Starting one is wasted on much less. */
    static final long TIME_SLICE_NANOS = SECONDS.toNanos(3);

    final Worker worker;
    final Map<Integer, Lease> leases = new ConcurrentHashMap<>();
    boolean ready;
    long lastUsed = System.nanoTime();

    @Nullable
    String tenant;

    private final WorkerPool pool;
    private final long started = System.nanoTime();
    private @Nullable String claimant;
    private long claimedAt;

    PooledWorker(WorkerPool pool, Worker worker) {
        this.pool = pool;
        this.worker = worker;
    }

    boolean isOpenTo(String other) {
        return tenant == null || (tenant.equals(other) && !isClaimed());
    }

    boolean mayGoTo(String other) {
        return !isClaimed() || wasClaimedBy(other);
    }

    boolean hasUsedTimeSlice() {
        return System.nanoTime() - started > TIME_SLICE_NANOS;
    }

    void claim(String other) {
        claimant = other;
        claimedAt = System.nanoTime();
    }

    boolean wasClaimedBy(String other) {
        return other.equals(claimant);
    }

    boolean isHogged(long crowding) {
        return ready && leases.values().stream().anyMatch(lease -> lease.isHogging(crowding));
    }

    void signalLoss(Signal.Cause cause, String detail) {
        Optional<Lease> busiest = leases.values().stream().max(Comparator.comparingLong(Lease::computingNanos));
        for (Lease lease : leases.values()) {
            lease.signal(new Signal.Lost(cause, leases.size() == 1, lease.equals(busiest.orElseThrow()), detail));
        }
    }

    @Override
    public void onReport(int run, Report report) {
        Lease lease = leases.get(run);
        if (lease != null) {
            if (report instanceof Report.Began) {
                lease.begin();
            }
            lease.signal(new Signal.Reported(report));
        } else if (report instanceof Report.Ready) {
            pool.onReady(this);
        }
    }

    @Override
    public void onExit(Signal.Cause cause, String detail) {
        pool.onExit(this, cause, detail);
    }

    /** A claim lapses unless it is renewed, since whoever made it may have stopped waiting. */
    private boolean isClaimed() {
        return claimant != null && System.nanoTime() - claimedAt < TIME_SLICE_NANOS / 3;
    }
}
