package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * What runs share, under one version of the configuration. Making these starts and opens nothing.
 *
 * @param notice what every reply should say about the gateway itself
 */
record Services(
        Foundation foundation,
        Settings settings,
        ToolDirectory directory,
        ReadCache cache,
        Lazy<Sandbox> sandbox,
        Shelf shelf,
        History history,
        Masks masks,
        Optional<String> notice) {

    /** Whatever of the earlier services the new settings leave valid is taken over. */
    static Services create(Foundation base, Settings settings, List<ToolSource> sources, Optional<Services> earlier) {
        Lazy<Sandbox> sandbox = earlier.filter(old -> old.limits().equals(settings.limits()))
                .map(Services::sandbox)
                .orElseGet(() -> new Lazy<>(
                        () -> new Sandbox(settings.limits(), base.home().resolve("workers"), base.keepWarm())));
        base.clients()
                .fallBackOn(settings.model()
                        .filter(ConfiguredModel::answersServers)
                        .map(model -> model.metered(base.database())));
        return new Services(
                base,
                settings,
                new ToolDirectory(
                        sources,
                        new ToolLists(base.database(), base.secrets()),
                        settings.policy(),
                        earlier.map(Services::directory)),
                new ReadCache(settings.cache()),
                sandbox,
                new Shelf(base.database(), sandbox, settings.snippets().folders()),
                new History(
                        base.database(), base.secrets(), settings.retention().resultsBytes()),
                new Masks(base.database(), settings.masked()),
                Optional.empty());
    }

    Services withNotice(String text) {
        return new Services(foundation, settings, directory, cache, sandbox, shelf, history, masks, Optional.of(text));
    }

    Database database() {
        return foundation.database();
    }

    Secrets secrets() {
        return foundation.secrets();
    }

    Clients clients() {
        return foundation.clients();
    }

    ToolSearch search() {
        return foundation.search();
    }

    Observations observations() {
        return foundation.observations();
    }

    ArgumentValidator validator() {
        return foundation.validator();
    }

    Limits limits() {
        return settings.limits();
    }

    Policy policy() {
        return settings.policy();
    }

    Definitions definitions() {
        return new Definitions(directory, shelf, search(), observations(), secrets(), limits().get(Limit.OUTPUT_CHARS));
    }

    Journal journal() {
        return new Journal(
                database(), secrets(), new FamilyLocks(foundation.home().resolve("runs.lock")), settings.retention());
    }

    /** The start of a value, to be quoted in a message. It is cleaned first, since half a secret is not recognised. */
    String excerpt(JsonNode value, int maxChars) {
        return Json.write(JsonCutter.cut(masks.hide(secrets().redact(value)), maxChars));
    }
}
