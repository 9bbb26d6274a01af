package dev.codemode.runtime;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.util.function.Function;

/** The parts of a gateway that outlast a change of its configuration. Making them starts and opens nothing. */
record Foundation(
        Path home,
        Storage storage,
        Database database,
        Secrets secrets,
        Clients clients,
        ToolSearch search,
        Observations observations,
        ArgumentValidator validator,
        CallStatistics statistics,
        Function<Limits, Sandbox> sandboxes) {

    static Foundation create(
            Path home,
            Storage storage,
            Secrets secrets,
            Clients clients,
            Monitor monitor,
            Function<Limits, Sandbox> sandboxes) {
        Database database = storage.database();
        return new Foundation(
                home,
                storage,
                database,
                secrets,
                clients,
                new ToolSearch(new StoredVectors(database)),
                new Observations(database, secrets),
                new ArgumentValidator(),
                new CallStatistics(monitor),
                sandboxes);
    }

    void close() {
        search.close();
        observations.close();
        database.close();
    }
}
