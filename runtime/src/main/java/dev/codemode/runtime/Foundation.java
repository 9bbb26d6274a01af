package dev.codemode.runtime;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.store.Database;
import java.nio.file.Path;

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
        Vitals vitals,
        boolean keepWarm) {

    static Foundation create(
            Path home, Storage storage, Secrets secrets, Clients clients, Monitor monitor, boolean keepWarm) {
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
                new Vitals(monitor),
                keepWarm);
    }

    void close() {
        search.close();
        observations.close();
        database.close();
    }
}
