package dev.codemode.sandbox.internal.pool;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.sandbox.wire.FrameReader;
import dev.codemode.sandbox.wire.FrameWriter;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import dev.codemode.sandbox.worker.WorkerMain;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The gateway's end of one worker process. */
final class Worker {
    private static final System.Logger LOG = System.getLogger(Worker.class.getName());
    private static final int STDERR_TAIL_CHARS = 500;

    /** The JVM's own after a fatal error, and death by SIGILL, SIGABRT, SIGBUS or SIGSEGV. */
    private static final Set<Integer> CRASH_STATUSES = Set.of(1, 132, 134, 135, 138, 139);

    interface Listener {
        void onReport(int run, Report report);

        void onExit(Signal.Cause cause, String detail);
    }

    /** Every system's pipes hold this much, so writing it cannot block. */
    private static final int PIPE_BYTES = 4096;

    private final Process process;
    private final FrameWriter<Order> orders;
    private final BlockingQueue<byte[]> outgoing = new LinkedBlockingQueue<>();
    private final AtomicLong bytesRead = new AtomicLong();
    private long bytesSent;
    private int queued;
    private volatile String stderrTail = "";
    private volatile Signal.@Nullable Cause killedFor;

    Worker(Process process) {
        this.process = process;
        this.orders = new FrameWriter<>(process.getOutputStream(), Order.class);
    }

    /** Pipes block in native code, so these are platform threads. */
    void listen(Listener listener) {
        Thread.Builder threads = Thread.ofPlatform().daemon().name("worker-" + process.pid() + "-", 0);
        Thread writer = threads.start(this::writeOrders);
        Thread drain = threads.start(this::drainErrors);
        threads.start(() -> {
            readReports(listener);
            writer.interrupt();
            int status = awaitExit(drain);
            listener.onExit(cause(status), ("exit status " + status + " " + stderrTail).strip());
        });
    }

    /**
     * Never blocks, even when the worker has stopped reading: only what is sure to fit in the pipe is written at once,
     * and the rest is left to a thread. Returns how many bytes have been sent in all.
     */
    synchronized long send(int run, Order order) {
        try {
            byte[] frame = orders.encode(run, order);
            bytesSent += frame.length;
            if (queued == 0 && bytesSent - bytesRead.get() <= PIPE_BYTES) {
                orders.write(frame);
            } else {
                queued++;
                outgoing.add(frame);
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "worker {0} takes no more orders: {1}", process.pid(), e.getMessage());
        }
        return bytesSent;
    }

    /** The worker has shown that it has read that far. */
    void hasRead(long bytes) {
        bytesRead.accumulateAndGet(bytes, Math::max);
    }

    /** Lets it end by itself, and waits for that. */
    void shutDownAndWait() {
        killedFor = Signal.Cause.SHUT_DOWN;
        try {
            process.getOutputStream().close();
            process.waitFor(5, TimeUnit.MINUTES);
        } catch (IOException | InterruptedException e) {
            LOG.log(DEBUG, "worker " + process.pid() + " did not end by itself", e);
        }
    }

    void kill(Signal.Cause cause) {
        killedFor = cause;
        process.toHandle().destroyForcibly();
    }

    private Signal.Cause cause(int status) {
        if (status == WorkerMain.OUT_OF_MEMORY_STATUS) {
            return Signal.Cause.OUT_OF_MEMORY;
        }
        Signal.Cause known = killedFor;
        if (known != null) {
            return known;
        }
        return CRASH_STATUSES.contains(status) ? Signal.Cause.CRASHED : Signal.Cause.UNEXPLAINED;
    }

    private void readReports(Listener listener) {
        FrameReader<Report> reports = new FrameReader<>(process.getInputStream(), Report.class);
        try {
            reports.forEach(listener::onReport);
        } catch (IOException | RuntimeException e) {
            LOG.log(WARNING, "cannot read from worker " + process.pid(), e);
        }
    }

    private int awaitExit(Thread drain) {
        try {
            if (!process.waitFor(1, TimeUnit.SECONDS)) {
                process.toHandle().destroyForcibly();
            }
            drain.join();
            return process.waitFor();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return -1;
        }
    }

    private void writeOrders() {
        try {
            while (true) {
                orders.write(outgoing.take());
                synchronized (this) {
                    queued--;
                }
            }
        } catch (IOException | InterruptedException _) {
            LOG.log(DEBUG, "worker {0} takes no more orders", process.pid());
        }
    }

    private void drainErrors() {
        try (BufferedReader errors = process.errorReader(UTF_8)) {
            for (String line = errors.readLine(); line != null; line = errors.readLine()) {
                LOG.log(DEBUG, "worker {0}: {1}", process.pid(), line);
                String tail = stderrTail + "\n" + line;
                stderrTail = tail.substring(Math.max(0, tail.length() - STDERR_TAIL_CHARS));
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot read the errors of worker " + process.pid(), e);
        }
    }
}
