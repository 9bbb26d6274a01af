package dev.codemode.runtime.internal.background;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.runtime.internal.journal.Forecast;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;

/**
 * Stands in for the client and the approver of a background run. A client can be asked only during a request of its own,
 * so a question goes to the request that is waiting for the run, or else to the next.
 */
final class Waiters extends ForwardingClient implements ApprovalPrompt {
    /** An agent that has not come back by then has turned to something else. */
    private static final Duration NEXT_WAITER = Duration.ofMinutes(2);

    /** How long a request is kept open for a question that is on its way through it. */
    private static final Duration SENDING = Duration.ofMillis(200);

    private final Waiter first;
    private final List<Waiter> present = new ArrayList<>();
    private final List<CompletableFuture<Waiter>> wanted = new ArrayList<>();
    private final AtomicInteger openQuestions = new AtomicInteger();
    private long sentBy = System.nanoTime();

    /** The run's servers see the abilities of the first. */
    Waiters(Waiter first) {
        super(first::client);
        this.first = first;
    }

    synchronized void join(Waiter waiter) {
        present.add(waiter);
        wanted.forEach(next -> next.complete(lend(waiter)));
        wanted.clear();
    }

    void leave(Waiter waiter) throws InterruptedException {
        long nanos;
        synchronized (this) {
            present.remove(waiter);
            nanos = sentBy - System.nanoTime();
        }
        NANOSECONDS.sleep(nanos);
    }

    boolean hasQuestion() {
        return openQuestions.get() > 0;
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
        openQuestions.incrementAndGet();
        try {
            Client client = next().orElseThrow(() -> new SourceException(
                            SourceException.Kind.REFUSED, "no client is waiting for the run, so none can be asked"))
                    .client();
            if (!client.can(ability)) {
                throw ability.lacking();
            }
            return client.ask(ability, params);
        } finally {
            openQuestions.decrementAndGet();
        }
    }

    @Override
    public Choice ask(String intent, Forecast forecast) throws InterruptedException {
        if (!can(Ability.ELICITATION)) {
            return first.approver().ask(intent, forecast);
        }
        openQuestions.incrementAndGet();
        try {
            return next().map(Waiter::approver).orElse(NOBODY).ask(intent, forecast);
        } finally {
            openQuestions.decrementAndGet();
        }
    }

    @Override
    public boolean showsSeveralCalls() {
        return first.approver().showsSeveralCalls();
    }

    @Override
    public void onRun(String run) {
        clients().forEach(client -> client.onRun(run));
    }

    @Override
    public void progress(JsonNode report) {
        clients().stream().filter(Client::wantsProgress).forEach(client -> client.progress(report));
    }

    private synchronized List<Client> clients() {
        return present.stream().map(Waiter::client).toList();
    }

    private Optional<Waiter> next() throws InterruptedException {
        CompletableFuture<Waiter> next = new CompletableFuture<>();
        synchronized (this) {
            if (!present.isEmpty()) {
                return Optional.of(lend(present.getLast()));
            }
            wanted.add(next);
        }
        try {
            return Optional.of(next.get(NEXT_WAITER.toMillis(), MILLISECONDS));
        } catch (ExecutionException | TimeoutException _) {
            return Optional.empty();
        }
    }

    private Waiter lend(Waiter waiter) {
        sentBy = System.nanoTime() + SENDING.toNanos();
        return waiter;
    }
}
