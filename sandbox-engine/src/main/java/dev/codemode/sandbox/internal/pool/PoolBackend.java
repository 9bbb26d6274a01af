package dev.codemode.sandbox.internal.pool;

import dev.codemode.sandbox.Host;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Script;
import dev.codemode.sandbox.internal.Backend;
import dev.codemode.sandbox.internal.WorkerClassPath;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Implements {@code Sandbox} on a {@link WorkerPool}. It is found by its name, and made without arguments. */
public final class PoolBackend implements Backend<Limits, Script, Host, Outcome> {
    @Override
    public Runner<Script, Host, Outcome> start(Limits limits, Path directory, boolean keepSpare) {
        return new PoolRunner(limits, new WorkerPool(new WorkerCommand(limits, directory), limits, keepSpare));
    }

    @Override
    public void startEarly(Path directory) throws IOException {
        new WorkerCommand(Limits.DEFAULTS, directory).startEarly();
    }

    @Override
    public boolean compilesScripts(Supplier<Path> directory) throws IOException {
        return WorkerClassPath.hasGraalCompiler()
                && new WorkerCommand(Limits.DEFAULTS, directory.get())
                        .askForRuntime()
                        .contains("Graal");
    }

    private record PoolRunner(Limits limits, WorkerPool pool) implements Runner<Script, Host, Outcome> {
        @Override
        public Outcome run(Script script, Host host, @Nullable String tenant) {
            return new Execution(script, host, limits, pool, tenant, false).run();
        }

        @Override
        public Outcome parse(String code, @Nullable String tenant) {
            Script script = new Script(
                    code, "", limits.get(Limit.TIMEOUT_MS), new Script.Origin(0, 0, "UTC", 0), List.of(), List.of());
            return new Execution(script, Host.NONE, limits, pool, tenant, true).run();
        }

        @Override
        public void rest(Duration unusedFor) {
            pool.rest(unusedFor);
        }

        @Override
        public void close() {
            pool.close();
        }
    }
}
