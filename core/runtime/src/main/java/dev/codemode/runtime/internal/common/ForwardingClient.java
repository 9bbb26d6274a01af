package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.Client;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** A client that passes everything on to another. A subclass overrides what it does differently. */
public abstract class ForwardingClient implements Client {
    private final Supplier<Client> target;

    protected ForwardingClient(Supplier<Client> target) {
        this.target = target;
    }

    @Override
    public String id() {
        return target.get().id();
    }

    @Override
    public JsonNode capabilities() {
        return target.get().capabilities();
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
        return target.get().ask(ability, params);
    }

    @Override
    public <T> Optional<T> detail(Class<T> type) {
        return target.get().detail(type);
    }

    @Override
    public void onRun(String run) {
        target.get().onRun(run);
    }

    @Override
    public boolean wantsProgress() {
        return target.get().wantsProgress();
    }

    @Override
    public void progress(JsonNode report) {
        target.get().progress(report);
    }
}
