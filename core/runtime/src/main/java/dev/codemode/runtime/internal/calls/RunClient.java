package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.runtime.internal.common.Secrets;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A run's client, as each of its calls sees it. The client made one request, so their progress is added up. */
public final class RunClient {
    private final Client client;
    private final Trace trace;
    private final Secrets secrets;
    private final AtomicInteger openQuestions = new AtomicInteger();
    private final Map<Client, JsonNode> latestByCall = new HashMap<>();
    private volatile Supplier<Duration> timeLeft = () -> Duration.ZERO;
    private BigDecimal reported = BigDecimal.valueOf(-1);

    RunClient(Client client, Trace trace, Secrets secrets) {
        this.trace = trace;
        this.client = client;
        this.secrets = secrets;
    }

    /** Until the script starts, no call is worth a long wait. */
    public void limitTo(Supplier<Duration> timeLeft) {
        this.timeLeft = timeLeft;
    }

    /** How much longer the client will wait for the run. */
    Duration timeLeft() {
        return timeLeft.get();
    }

    /** Whether a server's question waits for the client's answer. */
    boolean isBeingAsked() {
        return openQuestions.get() > 0;
    }

    /** The run's own place in a trace. */
    Trace trace() {
        return trace;
    }

    /** @param details are what the call's source is told, in place of the client's own of those types */
    Client forCall(List<Object> details) {
        return new ForwardingClient(() -> client) {
            @Override
            public <T> Optional<T> detail(Class<T> type) {
                return details.stream()
                        .filter(type::isInstance)
                        .map(type::cast)
                        .findFirst()
                        .or(() -> client.detail(type));
            }

            @Override
            public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
                int waits = ability == Ability.ROOTS ? 0 : 1;
                openQuestions.addAndGet(waits);
                try {
                    return client.ask(ability, secrets.redact(params));
                } finally {
                    openQuestions.addAndGet(-waits);
                }
            }

            @Override
            public void progress(JsonNode report) {
                addUp(this, report);
            }
        };
    }

    /** The protocol wants each report to be further along than the last. */
    private synchronized void addUp(Client call, JsonNode report) {
        if (!report.path("progress").isNumber()) {
            return;
        }
        latestByCall.put(call, report);
        BigDecimal progress = sum("progress");
        if (progress.compareTo(reported) > 0) {
            reported = progress;
            ObjectNode whole = Json.object().put("progress", progress);
            if (latestByCall.values().stream()
                    .allMatch(latest -> latest.path("total").isNumber())) {
                whole.put("total", sum("total"));
            }
            report.path("message").stringValueOpt().ifPresent(message -> whole.put("message", secrets.redact(message)));
            client.progress(whole);
        }
    }

    private BigDecimal sum(String field) {
        return latestByCall.values().stream()
                .map(latest -> latest.path(field).decimalValue())
                .reduce(BigDecimal.ZERO, (a, b) -> a.add(b, MathContext.DECIMAL64));
    }
}
