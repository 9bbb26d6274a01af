package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.wire.FrameReader;
import dev.codemode.sandbox.wire.FrameWriter;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** A worker process. It takes orders on stdin, reports on stdout, and ends when stdin does. */
public final class WorkerMain {
    /** The same status as the JVM's own {@code -XX:+ExitOnOutOfMemoryError}. */
    public static final int OUT_OF_MEMORY_STATUS = 3;

    private static final int FAULT_STATUS = 70;
    private static final long BYTES_PER_MB = 1024 * 1024;

    private final Limits limits;
    private final FrameWriter<Report> reports =
            new FrameWriter<>(new FileOutputStream(FileDescriptor.out), Report.class);
    private final Map<Integer, GuestRun> runs = new ConcurrentHashMap<>();
    private final HeapWatch heapWatch = new HeapWatch();
    private final Guests guests = new Guests();

    private WorkerMain(Limits limits) {
        this.limits = limits;
    }

    /** Each argument sets a limit, as {@code NAME=value}. */
    public static void main(String[] arguments) throws IOException {
        System.setOut(System.err);
        // After a fault in the engine nothing here can be trusted, and the gateway replays runs elsewhere.
        Thread.setDefaultUncaughtExceptionHandler((_, fault) -> {
            try {
                System.err.println(fault);
            } finally {
                Runtime.getRuntime().halt(FAULT_STATUS);
            }
        });
        // Ctrl-C reaches the whole process group. The gateway decides what it means, so the JVM must not exit on it.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            while (true) {
                LockSupport.park();
            }
        }));
        new WorkerMain(parseLimits(arguments)).serve();
        Runtime.getRuntime().halt(0);
    }

    private static Limits parseLimits(String[] arguments) {
        Limits limits = Limits.DEFAULTS;
        for (String argument : arguments) {
            String[] parts = argument.split("=", 2);
            limits = limits.with(Limit.valueOf(parts[0]), Integer.parseInt(parts[1]));
        }
        return limits;
    }

    private void serve() throws IOException {
        WarmUp.run(guests);
        report(0, new Report.Ready());
        Thread.ofPlatform().daemon().start(heapWatch::install);
        new FrameReader<>(System.in, Order.class).forEach(this::dispatch);
    }

    private void dispatch(int run, Order order) {
        if (order instanceof Order.Start start) {
            GuestRun guest = new GuestRun(guests, limits, start, report -> report(run, report));
            runs.put(run, guest);
            Thread.ofPlatform()
                    .name("run-" + run)
                    .stackSize(limits.get(Limit.STACK_MB) * BYTES_PER_MB)
                    .start(() -> {
                        guest.run();
                        runs.remove(run);
                    });
            return;
        }
        GuestRun guest = runs.get(run);
        if (guest != null) {
            guest.accept(order);
        }
    }

    private void report(int run, Report report) {
        if (report instanceof Report.Ended || report instanceof Report.Stopped) {
            heapWatch.onRunEnd();
        }
        try {
            reports.write(run, report);
        } catch (IOException _) {
            Runtime.getRuntime().halt(0);
        }
    }
}
