package dev.codemode.sandbox;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.codemode.sandbox.wire.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A bounded set of workers. Runs gather on the oldest one, whose code is the best compiled, and so leave a spare free
 * for the moment when that one is hogged or lost.
 */
final class WorkerPool implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(WorkerPool.class.getName());
    private static final long UPKEEP_MILLIS = 250;
    private static final long RETIREMENT_NANOS = SECONDS.toNanos(30);
    private static final int WARM_WORKERS = 2;

    private final WorkerCommand command;
    private final Limits limits;
    private final List<Slot> slots = new ArrayList<>();
    private int lastRun;
    private int queued;
    private int queuedForExclusive;
    private boolean canStart = true;
    private boolean closed;

    WorkerPool(WorkerCommand command, Limits limits, boolean keepSpare) {
        this.command = command;
        this.limits = limits;
        startAhead();
        Thread.ofVirtual().name("worker-upkeep").start(() -> keepUp(keepSpare));
    }

    /** A place for a new run, or none if the queue is full or the wait was too long. */
    synchronized Optional<Lease> admit(Consumer<Signal> inbox, long patienceMillis)
            throws IOException, InterruptedException {
        Optional<Lease> lease = place(inbox, false);
        boolean queueIsFull = queued >= limits.get(Limit.MAX_QUEUED) && slots.size() >= limits.get(Limit.MAX_WORKERS);
        return lease.isPresent() || queueIsFull ? lease : await(inbox, false, patienceMillis);
    }

    /** A place for a run that was admitted before, however long the queue is. */
    synchronized Optional<Lease> await(Consumer<Signal> inbox, boolean exclusive, long patienceMillis)
            throws IOException, InterruptedException {
        long deadline = System.nanoTime() + MILLISECONDS.toNanos(patienceMillis);
        queued++;
        queuedForExclusive += exclusive ? 1 : 0;
        try {
            Optional<Lease> lease = place(inbox, exclusive);
            while (lease.isEmpty() && deadline - System.nanoTime() > 0) {
                NANOSECONDS.timedWait(this, deadline - System.nanoTime());
                lease = place(inbox, exclusive);
            }
            return lease;
        } finally {
            queued--;
            queuedForExclusive -= exclusive ? 1 : 0;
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

    @Override
    public synchronized void close() {
        closed = true;
        slots.forEach(slot -> slot.worker.kill(Signal.Cause.SHUT_DOWN));
        notifyAll();
    }

    private Optional<Lease> place(Consumer<Signal> inbox, boolean exclusive) throws IOException {
        if (closed) {
            throw new IOException("the sandbox is closed");
        }
        Slot chosen = slots.stream()
                .filter(slot -> exclusive ? slot.leases.isEmpty() : hasRoom(slot))
                .min(Comparator.comparing((Slot slot) -> !slot.ready).thenComparing(Slot::isHogged))
                .orElse(null);
        if (chosen == null && mayStartAnother()) {
            chosen = start();
        }
        if (chosen == null) {
            return Optional.empty();
        }
        Lease lease = new Lease(++lastRun, chosen.worker, exclusive, inbox);
        chosen.leases.put(lease.run(), lease);
        return Optional.of(lease);
    }

    private boolean hasRoom(Slot slot) {
        if (slot.leases.isEmpty()) {
            return queuedForExclusive == 0;
        }
        return slot.leases.size() < limits.get(Limit.RUNS_PER_WORKER)
                && slot.leases.values().stream().noneMatch(Lease::isExclusive);
    }

    private Slot start() throws IOException {
        Slot slot = new Slot(new Worker(command.start()));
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

    private synchronized void keepUp(boolean keepSpare) {
        try {
            while (!closed) {
                retireSurplus();
                if (keepSpare && needsSpare()) {
                    startAhead();
                }
                wait(UPKEEP_MILLIS);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** One at a time, since a starting JVM takes a core away from the runs. */
    private boolean mayStartAnother() {
        return slots.size() < limits.get(Limit.MAX_WORKERS) && slots.stream().allMatch(slot -> slot.ready);
    }

    private boolean needsSpare() {
        return canStart
                && mayStartAnother()
                && (slots.size() < WARM_WORKERS || slots.stream().noneMatch(slot -> slot.leases.isEmpty()));
    }

    private void retireSurplus() {
        List<Slot> unused = slots.stream().filter(slot -> slot.leases.isEmpty()).toList();
        if (slots.size() > WARM_WORKERS
                && unused.size() > 1
                && System.nanoTime() - unused.getLast().lastUsed > RETIREMENT_NANOS) {
            slots.remove(unused.getLast());
            unused.getLast().worker.kill(Signal.Cause.SHUT_DOWN);
        }
    }

    private final class Slot implements Worker.Listener {
        final Worker worker;
        final Map<Integer, Lease> leases = new ConcurrentHashMap<>();
        boolean ready;
        long lastUsed = System.nanoTime();

        Slot(Worker worker) {
            this.worker = worker;
        }

        boolean isHogged() {
            return ready && leases.values().stream().anyMatch(Lease::isHogging);
        }

        @Override
        public void onReport(int run, Report report) {
            Lease lease = leases.get(run);
            if (lease != null) {
                lease.signal(new Signal.Reported(report));
            } else if (report instanceof Report.Ready) {
                synchronized (WorkerPool.this) {
                    ready = true;
                    canStart = true;
                    leases.values().forEach(waiting -> waiting.setComputing(true));
                    WorkerPool.this.notifyAll();
                }
            }
        }

        @Override
        public void onExit(Signal.Cause cause, String detail) {
            synchronized (WorkerPool.this) {
                boolean neverStarted = !ready && cause != Signal.Cause.SHUT_DOWN && cause != Signal.Cause.SACRIFICED;
                Signal.Cause why = neverStarted ? Signal.Cause.NEVER_STARTED : cause;
                if (cause != Signal.Cause.SHUT_DOWN) {
                    LOG.log(INFO, "lost a worker: {0}, {1}", why, detail);
                }
                canStart &= !neverStarted;
                slots.remove(this);
                Optional<Lease> busiest = leases.values().stream().max(Comparator.comparingLong(Lease::computingNanos));
                for (Lease lease : leases.values()) {
                    lease.signal(new Signal.Lost(why, leases.size() == 1, lease.equals(busiest.orElseThrow()), detail));
                }
                WorkerPool.this.notifyAll();
            }
        }
    }
}
