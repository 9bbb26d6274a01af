package dev.codemode.runtime.internal.calls;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Call;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** What a run's calls were answered, by their keys, in a form that keeps no large result in memory. */
public final class GivenAnswers {
    private final Map<String, CompletableFuture<Supplier<Answer>>> byKey = new ConcurrentHashMap<>();

    /** The call has gone out, so its answer will come whatever a person decides. */
    public void expect(Call call) {
        var _ = slot(call);
    }

    public void put(Call call, Supplier<Answer> again) {
        slot(call).complete(again);
    }

    /** Nothing for a call that has been neither sent nor answered. */
    public Optional<CompletableFuture<Answer>> find(Call call) {
        return Optional.ofNullable(byKey.get(call.key())).map(slot -> slot.thenApply(Supplier::get));
    }

    private CompletableFuture<Supplier<Answer>> slot(Call call) {
        return byKey.computeIfAbsent(call.key(), _ -> new CompletableFuture<>());
    }
}
