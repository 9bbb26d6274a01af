package dev.codemode.runtime.internal.background;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The background runs that this process carries out, so that a request on any connection can be asked their questions. */
public final class LocalRuns {
    private final Map<String, BackgroundRun> byId = new ConcurrentHashMap<>();

    Optional<BackgroundRun> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    void add(String id, BackgroundRun run) {
        byId.put(id, run);
    }

    void remove(String id, BackgroundRun run) {
        byId.remove(id, run);
    }
}
