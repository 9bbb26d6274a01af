package dev.codemode.runtime.internal.storage;

import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One connection to each database, for all the gateways that are given this. Nothing is opened before it is used. */
public final class Databases implements AutoCloseable {
    private final Map<String, Database> byAddress = new ConcurrentHashMap<>();

    Database sqlite(Path file) {
        return byAddress.computeIfAbsent(file.toString(), _ -> Database.sqlite(file));
    }

    Database postgres(PostgresUrl url) {
        return byAddress.computeIfAbsent(url.identity(), _ -> Database.postgres(url));
    }

    /** The files can then be copied, replaced or deleted. */
    public void rest() {
        byAddress.values().forEach(Database::rest);
    }

    @Override
    public void close() {
        byAddress.values().forEach(Database::close);
    }
}
