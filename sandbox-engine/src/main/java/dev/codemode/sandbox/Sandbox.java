package dev.codemode.sandbox;

import dev.codemode.sandbox.internal.Backend;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs scripts in worker processes, within limits. Safe to use from many threads. */
public final class Sandbox implements AutoCloseable {
    private static final Backend<Limits, Script, Host, Outcome> BACKEND = loadBackend();

    private final Backend.Runner<Script, Host, Outcome> runner;
    private final @Nullable String tenant;

    /**
     * Starts a worker in the background.
     *
     * @param directory where workers keep what they unpack
     * @param keepSpare whether to keep a second worker warm, which pays off only when more runs will follow
     */
    public Sandbox(Limits limits, Path directory, boolean keepSpare) {
        this(BACKEND.start(limits, directory, keepSpare), "");
    }

    private Sandbox(Backend.Runner<Script, Host, Outcome> runner, @Nullable String tenant) {
        this.runner = runner;
        this.tenant = tenant;
    }

    /** Starts a worker now, for a sandbox that is soon to be made with this directory and, probably, the usual heap. */
    public static void startEarly(Path directory) throws IOException {
        BACKEND.startEarly(directory);
    }

    /**
     * Whether workers compile scripts. That takes a GraalVM whose compiler fits the engine, which only a worker can
     * tell.
     */
    public static boolean compilesScripts(Supplier<Path> directory) throws IOException {
        return BACKEND.compilesScripts(directory);
    }

    /** The same pool, for scripts that must never be in a process that another tenant's have been in. */
    public Sandbox forTenant(String name) {
        return tenant == null ? this : new Sandbox(runner, name);
    }

    /** The same pool, on loan for the host's own scripts. They hold nobody's data, and so can run on any worker. */
    public Sandbox forOwnScripts() {
        return new Sandbox(runner, null);
    }

    /** Blocks until the run has ended. An interrupt ends it with {@link ErrorCode#CANCELLED}, and is then cleared. */
    public Outcome run(Script script, Host host) {
        return runner.run(script, host, tenant);
    }

    /** Parses code and runs none of it. The outcome has its syntax, or else fails with what is wrong. */
    public Outcome parse(String code) {
        return runner.parse(code, tenant);
    }

    /** Ends the workers if none has been used for this long. The next run starts another. */
    public void rest(Duration unusedFor) {
        runner.rest(unusedFor);
    }

    @Override
    public void close() {
        if (tenant != null) {
            runner.close();
        }
    }

    /** By name, because the implementation uses this package's types, and a reference to it would make a cycle. */
    @SuppressWarnings("unchecked")
    private static Backend<Limits, Script, Host, Outcome> loadBackend() {
        try {
            return Class.forName("dev.codemode.sandbox.internal.pool.PoolBackend")
                    .asSubclass(Backend.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the classes of codemode-sandbox-engine are incomplete", e);
        }
    }
}
