package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Limits;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** In the worker's package, since nothing outside it makes a context. */
@State(Scope.Benchmark)
public class ContextBenchmark {
    private final ContextFactory factory = new ContextFactory();

    @Benchmark
    public void withGuestModules() {
        PreparedContext.prepare(factory, Limits.DEFAULTS, "UTC").context().close();
    }
}
