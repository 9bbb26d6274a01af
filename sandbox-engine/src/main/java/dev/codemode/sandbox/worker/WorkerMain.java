package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.internal.Gear;
import dev.codemode.sandbox.wire.FrameReader;
import dev.codemode.sandbox.wire.FrameWriter;
import dev.codemode.sandbox.wire.Order;
import dev.codemode.sandbox.wire.Report;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/** A worker process. It takes orders on stdin, reports on stdout, and ends when stdin does. */
public final class WorkerMain {
    /** The same status as the JVM's own {@code -XX:+ExitOnOutOfMemoryError}. */
    public static final int OUT_OF_MEMORY_STATUS = 3;

    /** With this argument it only prints the name of the engine's runtime. */
    public static final String NAME_RUNTIME = "runtime";

    private static final int FAULT_STATUS = 70;
    private static final long BYTES_PER_MB = 1024 * 1024;

    private final Limits limits;
    private final FrameWriter<Report> reports =
            new FrameWriter<>(new FileOutputStream(FileDescriptor.out), Report.class);
    private final Map<Integer, GuestRun> runs = new ConcurrentHashMap<>();
    private final HeapWatch heapWatch = new HeapWatch();
    private final StartQueue starts = new StartQueue();
    private final ContextQueue contexts;
    private final ExecutorService threads;
    private volatile boolean isPractising;

    private WorkerMain(ContextFactory factory, Limits limits) {
        this.limits = limits;
        this.contexts = new ContextQueue(factory, limits);
        this.threads = Executors.newCachedThreadPool(Thread.ofPlatform()
                .name("script")
                .stackSize(limits.get(Limit.STACK_MB) * BYTES_PER_MB)
                .factory());
    }

    public static void main(String[] arguments) throws IOException {
        if (List.of(arguments).contains(NAME_RUNTIME)) {
            System.out.println(new ContextFactory().runtimeName());
            return;
        }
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
        ContextFactory factory = new ContextFactory();
        WarmUp.start(new ContextQueue(factory, Limits.DEFAULTS));
        new WorkerMain(factory, readLimits()).serve(Gear.valueOf(System.getProperty(Gear.PROPERTY)));
        Runtime.getRuntime().halt(0);
    }

    /** The first line has those that are not the defaults, each as {@code NAME=value}. */
    private static Limits readLimits() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
            line.append((char) next);
        }
        Limits limits = Limits.DEFAULTS;
        for (String setting : line.toString().split(" ", -1)) {
            String[] parts = setting.split("=", 2);
            limits = parts.length < 2 ? limits : limits.with(Limit.valueOf(parts[0]), Integer.parseInt(parts[1]));
        }
        return limits;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only a hint: a run that finds no context ready makes its own.
    private void serve(Gear gear) throws IOException {
        report(0, new Report.Ready());
        Thread.ofPlatform()
                .daemon()
                .name("contexts")
                .priority(Thread.MIN_PRIORITY)
                .start(contexts::keepReady);
        Thread.ofPlatform().daemon().name("heap").start(() -> heapWatch.watch(() -> runs.isEmpty() && !isPractising));
        if (gear == Gear.HEAVY) {
            isPractising = true;
            Thread.ofPlatform()
                    .daemon()
                    .name("practice")
                    .priority(Thread.MIN_PRIORITY)
                    .start(this::practise);
        }
        new FrameReader<>(System.in, Order.class).forEach(this::dispatch);
    }

    private void practise() {
        WarmUp.practise(contexts, runs::isEmpty);
        isPractising = false;
        heapWatch.onRunEnd();
        report(0, new Report.Practised());
    }

    private void dispatch(int run, Order order) {
        if (order instanceof Order.Start start) {
            GuestRun guest = new GuestRun(limits, start, report -> report(run, report));
            runs.put(run, guest);
            threads.execute(() -> guest.run(contexts, starts));
            return;
        }
        GuestRun guest = runs.get(run);
        if (guest != null) {
            guest.accept(order);
        }
    }

    private void report(int run, Report report) {
        if (report instanceof Report.Ended || report instanceof Report.Stopped) {
            runs.remove(run);
            heapWatch.onRunEnd();
        }
        try {
            reports.write(run, report);
        } catch (IOException _) {
            Runtime.getRuntime().halt(0);
        }
    }
}
