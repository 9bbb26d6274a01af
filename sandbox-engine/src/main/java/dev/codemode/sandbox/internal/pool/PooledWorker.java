package dev.codemode.sandbox.internal.pool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.codemode.sandbox.internal.Gear;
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

    /** A run that computes this long without a pause may be a runaway, so new runs go elsewhere if they can. */
    private static final long HOGGING_NANOS = MILLISECONDS.toNanos(500);

    final Worker worker;
    final Gear gear;
    final Map<Integer, Lease> leases = new ConcurrentHashMap<>();
    boolean ready;
    volatile boolean hasPractised;
    long lastUsed = System.nanoTime();

    /** When a run of its tenant was last seen computing for long. Only a heavy worker keeps this. */
    long lastNeeded = lastUsed;

    @Nullable
    String tenant;

    private final WorkerPool pool;
    private final long started = System.nanoTime();
    private @Nullable String claimant;
    private long claimedAt;

    PooledWorker(WorkerPool pool, Worker worker, Gear gear) {
        this.pool = pool;
        this.gear = gear;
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

    /** Lower is better. If one long run follows another, a heavy worker learns more from them than by practising. */
    int rank() {
        if (gear == Gear.LIGHT) {
            return 1;
        }
        return hasPractised || System.nanoTime() - lastNeeded < HOGGING_NANOS ? 0 : 2;
    }

    /** How long its busiest run has been computing without a pause. */
    long computingNanos() {
        return leases.values().stream()
                .filter(Lease::hasBegun)
                .mapToLong(Lease::computingNanos)
                .max()
                .orElse(0);
    }

    /** @param crowding how many runs compute for each core. In a crowd every run takes long, and more workers would not help */
    boolean isHogged(long crowding) {
        return ready && computingNanos() > HOGGING_NANOS * crowding;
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
        } else if (report instanceof Report.Practised) {
            hasPractised = true;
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
