package dev.codemode.runtime.internal.background;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.Forecast;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import tools.jackson.databind.JsonNode;

/**
 * Stands in for the client and the approver of a background run. A client can be asked only during a request of its own,
 * so a question goes to the request that is waiting for the run, or else to the next.
 */
final class Waiters extends ForwardingClient implements ApprovalPrompt {
    /** An agent that has not come back by then has turned to something else. */
    private static final Duration NEXT_WAITER = Duration.ofMinutes(2);

    /** How long a request is kept open for a question that is on its way through it. */
    static final Duration SENDING = Duration.ofMillis(200);

    private interface Here<T> {
        T ask(Waiter waiter) throws InterruptedException;
    }

    private interface Elsewhere<T> {
        Optional<T> ask(String run, BooleanSupplier withdraws) throws InterruptedException;
    }

    private final Waiter first;
    private final RemoteWaiters remote;
    private final CompletableFuture<String> storedAs = new CompletableFuture<>();
    private final List<Waiter> present = new ArrayList<>();
    private final List<CompletableFuture<Waiter>> wanted = new ArrayList<>();
    private final AtomicInteger openQuestions = new AtomicInteger();
    private long sentBy = System.nanoTime();

    /** The run's servers see the abilities of the first. */
    Waiters(Waiter first, RemoteWaiters remote) {
        super(first::client);
        this.first = first;
        this.remote = remote;
    }

    /** From now on, other nodes know the run by this id. */
    void onStored(String id) {
        storedAs.complete(id);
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
        return put(
                        waiter -> waiter.ask(ability, params),
                        (run, withdraws) -> remote.ask(run, ability, params, withdraws))
                .orElseThrow(() -> new SourceException(
                        SourceException.Kind.REFUSED, "no client is waiting for the run, so none can be asked"));
    }

    @Override
    public Choice ask(String intent, Forecast forecast) throws InterruptedException {
        if (!can(Ability.ELICITATION)) {
            return first.approver().ask(intent, forecast);
        }
        return put(
                        waiter -> waiter.approver().ask(intent, forecast),
                        (run, withdraws) -> remote.ask(run, intent, forecast, withdraws))
                .orElse(Choice.of(Decision.UNDECIDED));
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

    /** Puts a question to whichever request waits for the run first, here or on another node. */
    private <T> Optional<T> put(Here<T> here, Elsewhere<T> elsewhere) throws InterruptedException {
        long deadline = System.nanoTime() + NEXT_WAITER.toNanos();
        openQuestions.incrementAndGet();
        CompletableFuture<Waiter> next = next();
        try {
            var _ = CompletableFuture.anyOf(next, storedAs).get(deadline - System.nanoTime(), NANOSECONDS);
            Optional<T> answer = next.isDone()
                    ? Optional.empty()
                    : elsewhere.ask(storedAs.join(), () -> next.isDone() || System.nanoTime() - deadline >= 0);
            return answer.isPresent()
                    ? answer
                    : Optional.of(here.ask(next.get(deadline - System.nanoTime(), NANOSECONDS)));
        } catch (ExecutionException | TimeoutException _) {
            return Optional.empty();
        } finally {
            openQuestions.decrementAndGet();
        }
    }

    private synchronized CompletableFuture<Waiter> next() {
        if (!present.isEmpty()) {
            return CompletableFuture.completedFuture(lend(present.getLast()));
        }
        wanted.add(new CompletableFuture<>());
        return wanted.getLast();
    }

    private Waiter lend(Waiter waiter) {
        sentBy = System.nanoTime() + SENDING.toNanos();
        return waiter;
    }
}
