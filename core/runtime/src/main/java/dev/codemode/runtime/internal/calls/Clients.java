package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.runtime.internal.common.Secrets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What servers see of the gateway's clients. What the gateway can answer itself, it does. */
public final class Clients {
    private final List<Path> roots;
    private final Secrets secrets;
    private volatile Client attached = Client.NONE;
    private volatile Optional<Sampler> model = Optional.empty();

    /** With no roots of its own, the gateway passes on the client's. */
    public Clients(List<Path> roots, Secrets secrets) {
        this.roots = List.copyOf(roots);
        this.secrets = secrets;
    }

    public void attach(Client client) {
        attached = client;
    }

    /** The model that answers a request for sampling outside any call, if the client cannot. */
    public void fallBackOn(Optional<Sampler> model) {
        this.model = model;
    }

    /** For what a server asks outside any call. */
    public Client standing() {
        return new Completed(() -> attached, () -> model);
    }

    /** For what a server asks during the calls of a run that this client requested. */
    public RunClient during(Client caller, Trace trace, Optional<Sampler> usersModel) {
        return new RunClient(new Completed(() -> caller, () -> usersModel), trace, secrets);
    }

    private final class Completed extends ForwardingClient {
        private final Supplier<Client> client;

        private final Supplier<Optional<Sampler>> sampler;

        Completed(Supplier<Client> client, Supplier<Optional<Sampler>> sampler) {
            super(client);
            this.sampler = sampler;
            this.client = client;
        }

        @Override
        public JsonNode capabilities() {
            ObjectNode capabilities = Json.object();
            Stream.of(Ability.values())
                    .filter(client.get()::can)
                    .forEach(ability -> capabilities.set(
                            ability.capability(), client.get().capabilities().path(ability.capability())));
            if (sampler.get().isPresent()) {
                capabilities.putIfAbsent(Ability.SAMPLING.capability(), Json.object());
            }
            return roots.isEmpty() ? capabilities : capabilities.set(Ability.ROOTS.capability(), Json.object());
        }

        @Override
        public JsonNode ask(Ability ability, JsonNode params) throws InterruptedException {
            if (ability == Ability.ROOTS && !roots.isEmpty()) {
                ObjectNode answer = Json.object();
                roots.forEach(root -> answer.withArrayProperty("roots")
                        .addObject()
                        .put("uri", root.toUri().toString().replaceFirst("(?<=[^/])/$", ""))
                        .put("name", String.valueOf(root.getFileName())));
                return answer;
            }
            if (Json.text(params.path("mode")).equals("url")
                    && !client.get().capabilities().at("/elicitation/url").isObject()) {
                throw new SourceException(
                        SourceException.Kind.REFUSED,
                        "The client cannot open pages. Ask the user to open %s (%s), and then call again."
                                .formatted(Json.text(params.path("url")), Json.text(params.path("message"))));
            }
            if (!client.get().can(ability)) {
                return sampler.get()
                        .filter(_ -> ability == Ability.SAMPLING)
                        .orElseThrow(ability::lacking)
                        .sample(params);
            }
            return client.get().ask(ability, params);
        }
    }
}
