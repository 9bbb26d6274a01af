package dev.codemode.sandbox;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs scripts in worker processes, within limits. Safe to use from many threads. */
public final class Sandbox implements AutoCloseable {
    private final Limits limits;
    private final WorkerPool pool;
    private final @Nullable String tenant;

    /**
     * Starts a worker in the background.
     *
     * @param directory where workers keep what they unpack
     * @param keepSpare whether to keep a second worker warm, which pays off only when more runs will follow
     */
    public Sandbox(Limits limits, Path directory, boolean keepSpare) {
        this(limits, new WorkerPool(new WorkerCommand(limits, directory), limits, keepSpare), "");
    }

    private Sandbox(Limits limits, WorkerPool pool, @Nullable String tenant) {
        this.limits = limits;
        this.pool = pool;
        this.tenant = tenant;
    }

    /** Starts a worker now, for a sandbox that is soon to be made with this directory and, probably, the usual heap. */
    public static void startEarly(Path directory) throws IOException {
        new WorkerCommand(Limits.DEFAULTS, directory).startEarly();
    }

    /**
     * Whether workers compile scripts. That takes a GraalVM whose compiler fits the engine, which only a worker can
     * tell.
     */
    public static boolean compilesScripts(Supplier<Path> directory) throws IOException {
        return WorkerClassPath.hasGraalCompiler()
                && new WorkerCommand(Limits.DEFAULTS, directory.get())
                        .askForRuntime()
                        .contains("Graal");
    }

    /** The same pool, for scripts that must never be in a process that another tenant's have been in. */
    public Sandbox forTenant(String name) {
        return tenant == null ? this : new Sandbox(limits, pool, name);
    }

    /** The same pool, on loan for the host's own scripts. They hold nobody's data, and so can run on any worker. */
    public Sandbox forOwnScripts() {
        return new Sandbox(limits, pool, null);
    }

    /** Blocks until the run has ended. An interrupt ends it with {@link ErrorCode#CANCELLED}, and is then cleared. */
    public Outcome run(Script script, Host host) {
        return new Execution(script, host, limits, pool, tenant, false).run();
    }

    /** Parses code and runs none of it. The outcome has its syntax, or else fails with what is wrong. */
    public Outcome parse(String code) {
        Script script = new Script(
                code, "", limits.get(Limit.TIMEOUT_MS), new Script.Origin(0, 0, "UTC", 0), List.of(), List.of());
        return new Execution(script, Host.NONE, limits, pool, tenant, true).run();
    }

    @Override
    public void close() {
        if (tenant != null) {
            pool.close();
        }
    }
}
