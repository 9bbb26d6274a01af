package dev.codemode.sandbox.internal.pool;

import static dev.codemode.sandbox.internal.pool.PooledWorker.TIME_SLICE_NANOS;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.internal.Gear;
import dev.codemode.sandbox.internal.WorkerJvmOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded set of workers. New runs go to the one whose code is the best compiled, which leaves a spare free for
 * when that one is lost or kept busy by a single run. A worker serves only the tenant of its first run; for another, it
 * is replaced.
 */
final class WorkerPool implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(WorkerPool.class.getName());
    /** How often each run is woken, and how often the pool is looked after. */
    static final Duration TICK = Duration.ofMillis(50);

    private static final Duration IDLE_TICK = Duration.ofSeconds(5);
    private static final long RETIREMENT_NANOS = SECONDS.toNanos(30);
    private static final long LAST_RETIREMENT_NANOS = SECONDS.toNanos(600);
    private static final int WARM_WORKERS = 2;

    /** A run that has been computing for this long may be a runaway, which will take its worker with it. */
    private static final long RUNAWAY_NANOS = SECONDS.toNanos(2);

    /**
     * What a run needs of a worker.
     *
     * @param tenant null if any worker will do, which is then not bound to a tenant by this run
     * @param exclusive whether no other run may share the worker
     * @param inbox takes the run's signals
     */
    record LeaseRequest(@Nullable String tenant, boolean exclusive, Consumer<Signal> inbox) {}

    private final WorkerCommand command;
    private final Limits limits;
    private final List<PooledWorker> workers = new ArrayList<>();
    private final Gearing gearing;
    private final Thread upkeep;
    private boolean ticking;
    private boolean hasLostAWorker;
    private long crowding = 1;
    private int lastRun;
    private int queued;
    private int queuedForExclusive;
    private boolean canStart = true;
    private boolean canStartHeavy = WorkerJvmOptions.hasHeavyGear();
    private boolean isResting;
    private boolean closed;

    WorkerPool(WorkerCommand command, Limits limits, boolean keepSpare) {
        this.command = command;
        this.limits = limits;
        this.gearing = new Gearing(workers, keepSpare);
        startSpare();
        upkeep = Thread.ofPlatform().daemon().name("worker-upkeep").unstarted(() -> keepUp(keepSpare));
        upkeep.start();
    }

    /** A lease for a new run, or none if the queue is full or the wait was too long. */
    synchronized Optional<Lease> admit(LeaseRequest request, long maxWaitMillis)
            throws IOException, InterruptedException {
        Optional<Lease> lease = place(request);
        boolean queueIsFull = queued >= limits.get(Limit.MAX_QUEUED) && workers.size() >= limits.get(Limit.MAX_WORKERS);
        return lease.isPresent() || queueIsFull ? lease : await(request, maxWaitMillis);
    }

    /** A lease for a run that was admitted before, however long the queue is. */
    synchronized Optional<Lease> await(LeaseRequest request, long maxWaitMillis)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + MILLISECONDS.toNanos(maxWaitMillis);
        queued++;
        queuedForExclusive += request.exclusive() ? 1 : 0;
        try {
            Optional<Lease> lease = place(request);
            while (lease.isEmpty() && deadline - System.nanoTime() > 0) {
                NANOSECONDS.timedWait(this, Math.min(TIME_SLICE_NANOS / 10, deadline - System.nanoTime()));
                lease = place(request);
            }
            return lease;
        } finally {
            queued--;
            queuedForExclusive -= request.exclusive() ? 1 : 0;
            notifyAll();
        }
    }

    synchronized void release(Lease lease) {
        for (PooledWorker pooled : workers) {
            if (pooled.leases.remove(lease.run()) != null) {
                pooled.lastUsed = System.nanoTime();
            }
        }
        notifyAll();
    }

    /** Kills the worker of a run that will not stop. The others on it are told, and start again elsewhere. */
    synchronized void killWorkerOf(Lease lease) {
        workers.removeIf(pooled -> pooled.worker.equals(lease.worker()));
        lease.worker().kill(Signal.Cause.KILLED_TO_STOP_A_RUN);
        notifyAll();
    }

    synchronized void onReady(PooledWorker pooled) {
        pooled.ready = true;
        canStart = true;
        pooled.leases.values().forEach(waiting -> waiting.setComputing(true));
        notifyAll();
    }

    synchronized void onExit(PooledWorker pooled, Signal.Cause cause, String detail) {
        boolean neverStarted =
                !pooled.ready && cause != Signal.Cause.SHUT_DOWN && cause != Signal.Cause.KILLED_TO_STOP_A_RUN;
        Signal.Cause why = neverStarted ? Signal.Cause.NEVER_STARTED : cause;
        if (cause != Signal.Cause.SHUT_DOWN) {
            LOG.log(INFO, "lost a worker: {0}, {1}", why, detail);
            hasLostAWorker = true;
        }
        if (pooled.gear == Gear.HEAVY) {
            // The fault may be the optimising compiler's, and a light worker can do without that.
            canStartHeavy &= !neverStarted && cause != Signal.Cause.CRASHED;
        } else {
            canStart &= !neverStarted;
        }
        workers.remove(pooled);
        pooled.signalLoss(why, detail);
        notifyAll();
    }

    synchronized void rest(Duration unusedFor) {
        if (queued == 0
                && !WorkerJvmOptions.isRecording()
                && workers.stream()
                        .allMatch(pooled -> pooled.leases.isEmpty()
                                && System.nanoTime() - pooled.lastUsed >= unusedFor.toNanos())) {
            List.copyOf(workers).forEach(this::retire);
            isResting = true;
            hasLostAWorker = false;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (WorkerJvmOptions.isRecording()) {
            workers.forEach(pooled -> pooled.worker.shutDownAndWait());
        }
        workers.forEach(pooled -> pooled.worker.kill(Signal.Cause.SHUT_DOWN));
        notifyAll();
    }

    private Optional<Lease> place(LeaseRequest request) throws IOException {
        if (closed) {
            throw new IOException("the sandbox is closed");
        }
        isResting = false;
        String tenant = request.tenant();
        PooledWorker chosen = workers.stream()
                .filter(pooled -> tenant == null || pooled.isOpenTo(tenant))
                .filter(pooled -> request.exclusive() ? pooled.leases.isEmpty() : hasRoom(pooled))
                .min(Comparator.comparing((PooledWorker pooled) -> !pooled.ready)
                        .thenComparing(pooled -> pooled.isHogged(crowding))
                        .thenComparingInt(PooledWorker::rank)
                        .thenComparing(pooled -> pooled.tenant == null))
                .orElse(null);
        if (chosen == null
                && (mayStartAnother() || (tenant != null && (mayStartFirst(tenant) || makeRoomFor(tenant))))) {
            chosen = start(Gear.LIGHT);
        }
        if (chosen == null) {
            return Optional.empty();
        }
        if (tenant != null) {
            chosen.tenant = tenant;
        }
        Lease lease = new Lease(++lastRun, chosen.worker, request.exclusive(), request.inbox());
        chosen.leases.put(lease.run(), lease);
        if (!ticking) {
            ticking = true;
            LockSupport.unpark(upkeep);
        }
        return Optional.of(lease);
    }

    /**
     * Ends another tenant's idle worker, and says whether it did. A tenant that has no worker at all claims a busy one,
     * which then takes no more runs, so that nobody can be kept out for good.
     */
    private boolean makeRoomFor(String tenant) {
        if (workers.size() < limits.get(Limit.MAX_WORKERS)) {
            return false;
        }
        List<PooledWorker> foreign = workers.stream()
                .filter(pooled -> pooled.ready && !pooled.isOpenTo(tenant) && pooled.mayGoTo(tenant))
                .toList();
        Optional<PooledWorker> idle = foreign.stream()
                .filter(pooled -> pooled.leases.isEmpty())
                .min(Comparator.comparingLong(pooled -> pooled.lastUsed));
        idle.ifPresent(this::retire);
        if (idle.isEmpty() && workers.stream().noneMatch(pooled -> pooled.isOpenTo(tenant))) {
            foreign.stream()
                    .filter(PooledWorker::hasUsedTimeSlice)
                    .min(Comparator.comparing((PooledWorker pooled) -> !pooled.wasClaimedBy(tenant)))
                    .ifPresent(pooled -> pooled.claim(tenant));
        }
        return idle.isPresent();
    }

    private void retire(PooledWorker pooled) {
        workers.remove(pooled);
        pooled.worker.kill(Signal.Cause.SHUT_DOWN);
    }

    private boolean hasRoom(PooledWorker pooled) {
        if (pooled.leases.isEmpty()) {
            return queuedForExclusive == 0;
        }
        return pooled.leases.size() < limits.get(Limit.RUNS_PER_WORKER)
                && pooled.leases.values().stream().noneMatch(Lease::isExclusive);
    }

    private PooledWorker start(Gear gear) throws IOException {
        PooledWorker pooled = new PooledWorker(this, new Worker(command.start(gear)), gear);
        workers.add(pooled);
        pooled.worker.listen(pooled);
        return pooled;
    }

    private void startHeavy(String tenant) {
        try {
            start(Gear.HEAVY).tenant = tenant;
        } catch (IOException e) {
            canStartHeavy = false;
            LOG.log(WARNING, "cannot start a heavy worker", e);
        }
    }

    private synchronized void startSpare() {
        try {
            start(Gear.LIGHT);
        } catch (IOException e) {
            canStart = false;
            LOG.log(WARNING, "cannot start a worker", e);
        }
    }

    private void keepUp(boolean keepSpare) {
        for (Duration pause = TICK; !pause.isZero(); pause = tick(keepSpare)) {
            LockSupport.parkNanos(pause.toNanos());
        }
    }

    /** Returns the time until the next, or zero once the pool is closed. */
    private synchronized Duration tick(boolean keepSpare) {
        workers.forEach(pooled -> pooled.leases.values().forEach(Lease::tick));
        if (closed) {
            return Duration.ZERO;
        }
        long computing = workers.stream()
                .flatMap(pooled -> pooled.leases.values().stream())
                .filter(Lease::isComputing)
                .count();
        crowding = Math.max(1, computing / Runtime.getRuntime().availableProcessors());
        boolean expectsLoss = hasLostAWorker
                || workers.stream().anyMatch(pooled -> pooled.computingNanos() > RUNAWAY_NANOS * crowding);
        retireSurplus();
        changeGear(computing < Runtime.getRuntime().availableProcessors(), keepSpare && expectsLoss);
        if (keepSpare && !isResting && needsSpare(expectsLoss)) {
            startSpare();
        }
        ticking = workers.stream()
                .anyMatch(pooled -> !pooled.leases.isEmpty() || System.nanoTime() - pooled.lastUsed < TIME_SLICE_NANOS);
        return ticking ? TICK : IDLE_TICK;
    }

    /** A heavy worker needs a core to practise on. */
    private void changeGear(boolean hasFreeCore, boolean wantsSpare) {
        gearing.noteComputing();
        gearing.unneeded(wantsSpare).ifPresent(this::retire);
        gearing.runsToMove().forEach(lease -> lease.signal(new Signal.QuickerWorker()));
        if (canStartHeavy && hasFreeCore && mayStartAnother()) {
            gearing.tenantInNeed().ifPresent(this::startHeavy);
        }
    }

    /** One at a time, since a starting JVM takes a core away from the runs. */
    private boolean mayStartAnother() {
        return workers.size() < limits.get(Limit.MAX_WORKERS)
                && workers.stream().allMatch(pooled -> pooled.ready);
    }

    /** A tenant's first worker does not wait its turn, which others that are busy could put off for long. */
    private boolean mayStartFirst(String tenant) {
        return workers.size() < limits.get(Limit.MAX_WORKERS)
                && workers.stream().noneMatch(pooled -> pooled.isOpenTo(tenant));
    }

    /** A spare costs memory, so there is none unless a worker may soon be lost, or tenants have come. */
    private boolean needsSpare(boolean expectsLoss) {
        boolean isShared = workers.stream().anyMatch(pooled -> pooled.tenant != null && !pooled.tenant.isEmpty());
        boolean isLacking = isShared
                ? workers.stream().noneMatch(pooled -> pooled.tenant == null)
                : expectsLoss
                        && (workers.size() < WARM_WORKERS
                                || workers.stream().noneMatch(pooled -> pooled.leases.isEmpty()));
        return canStart && mayStartAnother() && (workers.isEmpty() || isLacking);
    }

    /** The youngest goes first, and a tenant's last worker only after a long time. */
    private void retireSurplus() {
        List<PooledWorker> unused =
                workers.stream().filter(pooled -> pooled.leases.isEmpty()).toList();
        if (workers.size() > WARM_WORKERS && unused.size() > 1) {
            unused.reversed().stream()
                    .filter(pooled -> pooled.tenant != null
                            && pooled.gear == Gear.LIGHT
                            && System.nanoTime() - pooled.lastUsed
                                    > (isTenantsLast(pooled) ? LAST_RETIREMENT_NANOS : RETIREMENT_NANOS))
                    .findFirst()
                    .ifPresent(this::retire);
        }
    }

    private boolean isTenantsLast(PooledWorker pooled) {
        return workers.stream()
                        .filter(other -> Objects.equals(other.tenant, pooled.tenant))
                        .count()
                == 1;
    }
}
