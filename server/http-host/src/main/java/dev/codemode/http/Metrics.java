package dev.codemode.http;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Monitor;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.User;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/** Counts and logs what a node does. No label names a user, since any user can read them. */
public final class Metrics implements Monitor {
    private static final System.Logger LOG = System.getLogger(Metrics.class.getName());
    private static final Duration[] BUCKETS = LongStream.of(
                    5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<String, Long> jobsByState = new ConcurrentHashMap<>();

    public Metrics() {
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
    }

    @Override
    public void runEnded(User user, Reply reply, Duration took) {
        String outcome = reply.errorCode().map(Enum::name).orElse("OK");
        timer("codemode.runs").tag("outcome", outcome).register(registry).record(took);
        LOG.log(
                INFO,
                "run ended",
                Json.object()
                        .put("run", reply.run())
                        .put("user", user.name())
                        .put("outcome", outcome)
                        .put("ms", took.toMillis()));
    }

    @Override
    public void callEnded(String server, boolean answered, Duration took) {
        timer("codemode.calls")
                .tag("server", server)
                .tag("answered", String.valueOf(answered))
                .register(registry)
                .record(took);
    }

    void answered(int status) {
        registry.counter("codemode.http.requests", "status", String.valueOf(status))
                .increment();
    }

    String scrape(Codemode codemode) {
        jobsByState.putAll(codemode.jobs().counts());
        for (String state : jobsByState.keySet()) {
            Gauge.builder("codemode.jobs", () -> jobsByState.getOrDefault(state, 0L))
                    .tag("state", state)
                    .register(registry);
        }
        return registry.scrape();
    }

    private static Timer.Builder timer(String name) {
        return Timer.builder(name).serviceLevelObjectives(BUCKETS);
    }
}
