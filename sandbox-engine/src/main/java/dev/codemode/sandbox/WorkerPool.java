package dev.codemode.sandbox;

import static dev.codemode.sandbox.Slot.TENURE_NANOS;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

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
 * A bounded set of workers. Runs gather on the oldest one, whose code is the best compiled, and so leave a spare free
 * for the moment when that one is hogged or lost. A worker serves only the tenant of its first run; for another, it is
 * replaced.
 */
final class WorkerPool implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(WorkerPool.class.getName());
    /** How often each run is woken, and how often the pool is looked after. */
    static final Duration TICK = Duration.ofMillis(50);

    private static final Duration IDLE_TICK = Duration.ofSeconds(5);
    private static final long RETIREMENT_NANOS = SECONDS.toNanos(30);
    private static final long LAST_RETIREMENT_NANOS = SECONDS.toNanos(600);
    private static final int WARM_WORKERS = 2;

    /** What a run asks of its place. With no tenant, any worker will do, and stays open to the same. */
    record Wish(@Nullable String tenant, boolean exclusive, Consumer<Signal> inbox) {}

    private final WorkerCommand command;
    private final Limits limits;
    private final List<Slot> slots = new ArrayList<>();
    private final Thread upkeep;
    private boolean ticking;
    private boolean hasHadTrouble;
    private int lastRun;
    private int queued;
    private int queuedForExclusive;
    private boolean canStart = true;
    private boolean closed;

    WorkerPool(WorkerCommand command, Limits limits, boolean keepSpare) {
        this.command = command;
        this.limits = limits;
        startAhead();
        upkeep = Thread.ofPlatform().daemon().name("worker-upkeep").unstarted(() -> keepUp(keepSpare));
        upkeep.start();
    }

    /** A place for a new run, or none if the queue is full or the wait was too long. */
    synchronized Optional<Lease> admit(Wish wish, long patienceMillis) throws IOException, InterruptedException {
        Optional<Lease> lease = place(wish);
        boolean queueIsFull = queued >= limits.get(Limit.MAX_QUEUED) && slots.size() >= limits.get(Limit.MAX_WORKERS);
        return lease.isPresent() || queueIsFull ? lease : await(wish, patienceMillis);
    }

    /** A place for a run that was admitted before, however long the queue is. */
    synchronized Optional<Lease> await(Wish wish, long patienceMillis) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + MILLISECONDS.toNanos(patienceMillis);
        queued++;
        queuedForExclusive += wish.exclusive() ? 1 : 0;
        try {
            Optional<Lease> lease = place(wish);
            while (lease.isEmpty() && deadline - System.nanoTime() > 0) {
                NANOSECONDS.timedWait(this, Math.min(TENURE_NANOS / 10, deadline - System.nanoTime()));
                lease = place(wish);
            }
            return lease;
        } finally {
            queued--;
            queuedForExclusive -= wish.exclusive() ? 1 : 0;
            notifyAll();
        }
    }

    synchronized void release(Lease lease) {
        for (Slot slot : slots) {
            if (slot.leases.remove(lease.run()) != null) {
                slot.lastUsed = System.nanoTime();
            }
        }
        notifyAll();
    }

    /** Kills the worker of a run that will not stop. The others on it are told, and start again elsewhere. */
    synchronized void sacrifice(Lease lease) {
        slots.removeIf(slot -> slot.worker.equals(lease.worker()));
        lease.worker().kill(Signal.Cause.SACRIFICED);
        notifyAll();
    }

    synchronized void onReady(Slot slot) {
        slot.ready = true;
        canStart = true;
        slot.leases.values().forEach(waiting -> waiting.setComputing(true));
        notifyAll();
    }

    synchronized void onExit(Slot slot, Signal.Cause cause, String detail) {
        boolean neverStarted = !slot.ready && cause != Signal.Cause.SHUT_DOWN && cause != Signal.Cause.SACRIFICED;
        Signal.Cause why = neverStarted ? Signal.Cause.NEVER_STARTED : cause;
        if (cause != Signal.Cause.SHUT_DOWN) {
            LOG.log(INFO, "lost a worker: {0}, {1}", why, detail);
            hasHadTrouble = true;
        }
        canStart &= !neverStarted;
        slots.remove(slot);
        slot.tellOfLoss(why, detail);
        notifyAll();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (WorkerTuning.isRecording()) {
            slots.forEach(slot -> slot.worker.dismiss());
        }
        slots.forEach(slot -> slot.worker.kill(Signal.Cause.SHUT_DOWN));
        notifyAll();
    }

    private Optional<Lease> place(Wish wish) throws IOException {
        if (closed) {
            throw new IOException("the sandbox is closed");
        }
        String tenant = wish.tenant();
        Slot chosen = slots.stream()
                .filter(slot -> tenant == null || slot.isOpenTo(tenant))
                .filter(slot -> wish.exclusive() ? slot.leases.isEmpty() : hasRoom(slot))
                .min(Comparator.comparing((Slot slot) -> !slot.ready)
                        .thenComparing(Slot::isHogged)
                        .thenComparing(slot -> slot.tenant == null))
                .orElse(null);
        if (chosen == null
                && (mayStartAnother() || (tenant != null && (mayStartFirst(tenant) || makeRoomFor(tenant))))) {
            chosen = start();
        }
        if (chosen == null) {
            return Optional.empty();
        }
        if (tenant != null) {
            chosen.tenant = tenant;
        }
        Lease lease = new Lease(++lastRun, chosen.worker, wish.exclusive(), wish.inbox());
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
        if (slots.size() < limits.get(Limit.MAX_WORKERS)) {
            return false;
        }
        List<Slot> foreign = slots.stream()
                .filter(slot -> slot.ready && !slot.isOpenTo(tenant) && slot.mayGoTo(tenant))
                .toList();
        Optional<Slot> idle = foreign.stream()
                .filter(slot -> slot.leases.isEmpty())
                .min(Comparator.comparingLong(slot -> slot.lastUsed));
        idle.ifPresent(this::retire);
        if (idle.isEmpty() && slots.stream().noneMatch(slot -> slot.isOpenTo(tenant))) {
            foreign.stream()
                    .filter(Slot::hasHadItsTenure)
                    .min(Comparator.comparing((Slot slot) -> !slot.wasClaimedBy(tenant)))
                    .ifPresent(slot -> slot.claim(tenant));
        }
        return idle.isPresent();
    }

    private void retire(Slot slot) {
        slots.remove(slot);
        slot.worker.kill(Signal.Cause.SHUT_DOWN);
    }

    private boolean hasRoom(Slot slot) {
        if (slot.leases.isEmpty()) {
            return queuedForExclusive == 0;
        }
        return slot.leases.size() < limits.get(Limit.RUNS_PER_WORKER)
                && slot.leases.values().stream().noneMatch(Lease::isExclusive);
    }

    private Slot start() throws IOException {
        Slot slot = new Slot(this, new Worker(command.start()));
        slots.add(slot);
        slot.worker.listen(slot);
        return slot;
    }

    private synchronized void startAhead() {
        try {
            start();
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
        slots.forEach(slot -> slot.leases.values().forEach(lease -> lease.signal(new Signal.Tick())));
        if (closed) {
            return Duration.ZERO;
        }
        hasHadTrouble |= slots.stream().anyMatch(Slot::isHogged);
        retireSurplus();
        if (keepSpare && needsSpare()) {
            startAhead();
        }
        ticking = slots.stream()
                .anyMatch(slot -> !slot.leases.isEmpty() || System.nanoTime() - slot.lastUsed < TENURE_NANOS);
        return ticking ? TICK : IDLE_TICK;
    }

    /** One at a time, since a starting JVM takes a core away from the runs. */
    private boolean mayStartAnother() {
        return slots.size() < limits.get(Limit.MAX_WORKERS) && slots.stream().allMatch(slot -> slot.ready);
    }

    /** A tenant's first worker does not wait its turn, which others that are busy could put off for long. */
    private boolean mayStartFirst(String tenant) {
        return slots.size() < limits.get(Limit.MAX_WORKERS) && slots.stream().noneMatch(slot -> slot.isOpenTo(tenant));
    }

    /** A spare costs memory, so there is none until a run has hogged or lost a worker, or tenants have come. */
    private boolean needsSpare() {
        boolean isShared = slots.stream().anyMatch(slot -> slot.tenant != null && !slot.tenant.isEmpty());
        boolean isLacking = isShared
                ? slots.stream().noneMatch(slot -> slot.tenant == null)
                : hasHadTrouble
                        && (slots.size() < WARM_WORKERS || slots.stream().noneMatch(slot -> slot.leases.isEmpty()));
        return canStart && mayStartAnother() && (slots.isEmpty() || isLacking);
    }

    /** The youngest goes first, and a tenant's last worker only after a long time. */
    private void retireSurplus() {
        List<Slot> unused = slots.stream().filter(slot -> slot.leases.isEmpty()).toList();
        if (slots.size() > WARM_WORKERS && unused.size() > 1) {
            unused.reversed().stream()
                    .filter(slot -> slot.tenant != null
                            && System.nanoTime() - slot.lastUsed
                                    > (isTenantsLast(slot) ? LAST_RETIREMENT_NANOS : RETIREMENT_NANOS))
                    .findFirst()
                    .ifPresent(this::retire);
        }
    }

    private boolean isTenantsLast(Slot slot) {
        return slots.stream()
                        .filter(other -> Objects.equals(other.tenant, slot.tenant))
                        .count()
                == 1;
    }
}
