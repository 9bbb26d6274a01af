package dev.codemode.runtime;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.store.Database;
import java.nio.file.Path;

/** The parts of a gateway that outlast a change of its configuration. Making them starts and opens nothing. */
record Foundation(
        Path home,
        Database database,
        Secrets secrets,
        Clients clients,
        ToolSearch search,
        Observations observations,
        ArgumentValidator validator,
        boolean keepWarm) {

    static Foundation create(Path home, Secrets secrets, Clients clients, boolean keepWarm) {
        Database database = new Database(home.resolve("codemode.db"));
        return new Foundation(
                home,
                database,
                secrets,
                clients,
                new ToolSearch(new StoredVectors(database)),
                new Observations(database, secrets),
                new ArgumentValidator(),
                keepWarm);
    }

    void close() {
        search.close();
        observations.close();
        database.close();
    }
}
