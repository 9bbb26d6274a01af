package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** What one user's runs work with, under one version of the configuration. Making these starts and opens nothing. */
record Services(
        Shared shared,
        User user,
        Policy policy,
        ToolDirectory directory,
        Lazy<Sandbox> sandbox,
        SnippetIndex snippetIndex,
        Masks masks) {

    /**
     * What is the same for all users.
     *
     * @param directory with no policy
     * @param notice what every reply should say about the gateway itself
     */
    record Shared(
            Foundation foundation,
            Settings settings,
            ToolDirectory directory,
            ReadCache cache,
            Lazy<Sandbox> sandbox,
            ResultHistory history,
            Optional<String> notice,
            Map<User, Services> byUser) {

        /** Whatever of the earlier services the new settings leave valid is taken over. */
        static Shared create(Foundation base, Settings settings, List<ToolSource> sources, Optional<Shared> earlier) {
            Lazy<Sandbox> sandbox = earlier.filter(old -> old.settings.limits().equals(settings.limits()))
                    .map(Shared::sandbox)
                    .orElseGet(() -> new Lazy<>(() -> base.sandboxes().apply(settings.limits())));
            base.clients()
                    .fallBackOn(settings.model()
                            .filter(ModelSettings::answersServers)
                            .map(model -> model.metered(base.database())));
            return new Shared(
                    base,
                    settings,
                    new ToolDirectory(
                            sources, new ToolLists(base.database(), base.secrets()), earlier.map(Shared::directory)),
                    new ReadCache(settings.cache()),
                    sandbox,
                    new ResultHistory(
                            base.database(),
                            base.secrets(),
                            settings.retention().resultsBytes()),
                    Optional.empty(),
                    new ConcurrentHashMap<>());
        }

        Shared withNotice(String text) {
            return new Shared(
                    foundation,
                    settings,
                    directory,
                    cache,
                    sandbox,
                    history,
                    Optional.of(text),
                    new ConcurrentHashMap<>());
        }

        Services of(User user) {
            return byUser.computeIfAbsent(user, _ -> {
                Policy policy = settings.policy().forUser(user);
                Lazy<Sandbox> own = new Lazy<>(() -> sandbox.get().forTenant(user.name()));
                return new Services(
                        this,
                        user,
                        policy,
                        directory.under(policy),
                        own,
                        new SnippetIndex(
                                foundation.database(), own, settings.snippets().folders(), user.name()),
                        new Masks(foundation.database(), settings.masked(), user.name()));
            });
        }
    }

    Services as(User other) {
        return shared.of(other);
    }

    Foundation foundation() {
        return shared.foundation();
    }

    Settings settings() {
        return shared.settings();
    }

    ReadCache cache() {
        return shared.cache();
    }

    ResultHistory history() {
        return shared.history();
    }

    Optional<String> notice() {
        return shared.notice();
    }

    Database database() {
        return foundation().database();
    }

    Secrets secrets() {
        return foundation().secrets();
    }

    Clients clients() {
        return foundation().clients();
    }

    ToolSearch search() {
        return foundation().search();
    }

    Observations observations() {
        return foundation().observations();
    }

    ArgumentValidator validator() {
        return foundation().validator();
    }

    Limits limits() {
        return settings().limits();
    }

    Definitions definitions() {
        return new Definitions(
                directory, snippetIndex, search(), observations(), secrets(), limits().get(Limit.OUTPUT_CHARS));
    }

    Journal journal() {
        return new Journal(database(), secrets(), settings().retention());
    }

    /** The start of a value, to be quoted in a message. It is cleaned first, since half a secret is not recognised. */
    String excerpt(JsonNode value, int maxChars) {
        return Json.write(JsonCutter.cut(masks.hide(secrets().redact(value)), maxChars));
    }
}
