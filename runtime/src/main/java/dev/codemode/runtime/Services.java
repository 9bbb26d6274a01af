package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** What all of a gateway's runs share. Making these starts and opens nothing. */
record Services(
        Path home,
        Limits limits,
        Policy policy,
        Secrets secrets,
        Database database,
        ToolDirectory directory,
        Definitions definitions,
        ArgumentValidator validator,
        History history,
        Journal journal,
        RateLimits rateLimits,
        ReadCache cache,
        Masks masks,
        Lazy<Sandbox> sandbox,
        Shelf shelf,
        SnippetOptions snippetOptions,
        ToolSearch search,
        Observations observations,
        Optional<TypeCheck> typeCheck) {

    static Services create(Path home, Settings settings, List<ToolSource> sources, Secrets secrets, boolean keepSpare) {
        Database database = new Database(home.resolve("codemode.db"));
        ToolDirectory directory = new ToolDirectory(sources, new ToolLists(database, secrets), settings.policy());
        ToolSearch search = new ToolSearch(new StoredVectors(database));
        Observations observations = new Observations(database, secrets);
        Lazy<Sandbox> sandbox = new Lazy<>(() -> new Sandbox(settings.limits(), home.resolve("workers"), keepSpare));
        Shelf shelf = new Shelf(database, sandbox, settings.snippets().folders());
        return new Services(
                home,
                settings.limits(),
                settings.policy(),
                secrets,
                database,
                directory,
                new Definitions(
                        directory,
                        shelf,
                        search,
                        observations,
                        secrets,
                        settings.limits().get(Limit.OUTPUT_CHARS)),
                new ArgumentValidator(),
                new History(database, secrets, settings.retention().resultsBytes()),
                new Journal(database, secrets, new FamilyLocks(home.resolve("runs.lock")), settings.retention()),
                new RateLimits(database),
                new ReadCache(settings.cache()),
                new Masks(database, settings.masked()),
                sandbox,
                shelf,
                settings.snippets(),
                search,
                observations,
                settings.typeCheck());
    }

    /** The start of a value, to be quoted in a message. It is cleaned first, since half a secret is not recognised. */
    String excerpt(JsonNode value, int maxChars) {
        return Json.write(JsonCutter.cut(masks.hide(secrets.redact(value)), maxChars));
    }
}
