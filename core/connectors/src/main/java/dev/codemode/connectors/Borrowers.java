package dev.codemode.connectors;

import dev.codemode.catalog.Client;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** The gateways that use one source, as that source sees them: one client, and one place to tell of its secrets. */
final class Borrowers implements Client {
    private final List<Surroundings> present = new ArrayList<>();
    private final Map<String, String> secrets = new LinkedHashMap<>();

    /** The one that has been there longest, or else the last that was. */
    private volatile Surroundings eldest;

    Borrowers(Surroundings first) {
        this.eldest = first;
    }

    /** What to make the source with. */
    Surroundings surroundings() {
        Surroundings first = eldest;
        return new Surroundings(
                first.directory(), first.environment(), first.maxResultBytes(), first.tokens(), this, this::learn);
    }

    /** It is told the secrets so far, such as a login's tokens, which it then has to keep out of its replies. */
    synchronized void add(Surroundings gateway) {
        secrets.forEach(gateway.secrets());
        present.add(gateway);
        eldest = present.getFirst();
    }

    synchronized void remove(Surroundings gateway) {
        present.remove(gateway);
        eldest = present.isEmpty() ? eldest : present.getFirst();
    }

    synchronized boolean isEmpty() {
        return present.isEmpty();
    }

    @Override
    public String id() {
        return eldest.client().id();
    }

    @Override
    public JsonNode capabilities() {
        return eldest.client().capabilities();
    }

    @Override
    public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
        return eldest.client().ask(ability, params);
    }

    private synchronized void learn(String label, String value) {
        secrets.put(label, value);
        (present.isEmpty() ? List.of(eldest) : present)
                .forEach(gateway -> gateway.secrets().accept(label, value));
    }
}
