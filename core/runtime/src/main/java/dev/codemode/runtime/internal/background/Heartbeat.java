package dev.codemode.runtime.internal.background;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.ForwardingClient;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A request's client, which also hears every few seconds that the run is alive, if it asked for progress. */
public final class Heartbeat extends ForwardingClient implements AutoCloseable {
    private static final Executor AT_NEXT_BEAT =
            CompletableFuture.delayedExecutor(2500, MILLISECONDS, Thread::startVirtualThread);

    /** The protocol wants each report to be further along than the last. This little leaves tools' own counts readable. */
    private static final BigDecimal STEP = new BigDecimal("0.001");

    private final LiveRun run;
    private JsonNode latest = Json.object();
    private boolean isClosed;

    private Heartbeat(Client client, LiveRun run) {
        super(() -> client);
        this.run = run;
    }

    public static Heartbeat start(Client client, LiveRun run) {
        Heartbeat heartbeat = new Heartbeat(client, run);
        if (client.wantsProgress()) {
            AT_NEXT_BEAT.execute(heartbeat::beat);
        }
        return heartbeat;
    }

    @Override
    public synchronized void progress(JsonNode report) {
        if (isClosed) {
            return;
        }
        ObjectNode next = report.asObject().deepCopy();
        BigDecimal progress = next.path("progress").asDecimal(BigDecimal.ZERO);
        if (latest.has("progress")) {
            progress = progress.max(latest.path("progress").decimalValue().add(STEP));
        }
        if (next.has("total") && next.path("total").decimalValue().compareTo(progress) < 0) {
            next.remove("total");
        }
        latest = next.put("progress", progress);
        super.progress(next);
    }

    /** Nothing may follow the request's answer. */
    @Override
    public synchronized void close() {
        isClosed = true;
    }

    private void beat() {
        beat(run.status());
    }

    private synchronized void beat(Optional<String> status) {
        if (!isClosed) {
            status.ifPresent(message -> progress(latest.asObject().deepCopy().put("message", message)));
            AT_NEXT_BEAT.execute(this::beat);
        }
    }
}
