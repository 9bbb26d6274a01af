package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.connectors.SharedServers;
import dev.codemode.runtime.internal.background.LocalRuns;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Circumstances;
import dev.codemode.runtime.internal.storage.Databases;
import dev.codemode.runtime.internal.tools.StoredVectors;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** What is costly to make and does not depend on a configuration. A gateway has its own, unless it is given some to share. */
public final class Commons implements AutoCloseable {
    private final Databases databases = new Databases();
    private final SharedServers servers = new SharedServers();
    private final Map<Database, ToolSearch> searches = new ConcurrentHashMap<>();
    private final Map<Limits, Sandbox> sandboxes = new ConcurrentHashMap<>();
    private final ArgumentValidator validator = new ArgumentValidator();
    private final LocalRuns localRuns = new LocalRuns();
    private final Activity activity = new Activity();
    private final Secrets allSecrets = new Secrets();
    private final AtomicBoolean isValidatorWarm = new AtomicBoolean();
    private final AtomicBoolean hasPractised = new AtomicBoolean();

    /** What closes each of the gateways that are open. */
    private final Set<Runnable> gateways = ConcurrentHashMap.newKeySet();

    /** The circumstances of a gateway that shares these. */
    public Circumstances lendTo(Circumstances own, Optional<String> group, List<Path> roots) {
        return own.sharing(databases, servers, group, roots);
    }

    /** Gateways with the same limits have the same workers. */
    public Function<Limits, Sandbox> sandboxes(Path home) {
        return limits -> sandboxes.computeIfAbsent(limits, Workers.sandboxes(home, true));
    }

    public boolean isInUse() {
        return !gateways.isEmpty();
    }

    /** Of all gateways, also those that have been closed. */
    public Secrets allSecrets() {
        return allSecrets;
    }

    /** Ends the workers and unloads the search model, if they have not been used for this long. */
    public void rest(Duration unusedFor) {
        sandboxes.values().forEach(sandbox -> sandbox.rest(unusedFor));
        searches.values().forEach(search -> search.rest(unusedFor));
    }

    public void stopUnusedServers(Duration unusedFor) {
        servers.stopUnused(unusedFor);
    }

    /** Closes the gateways too. */
    @Override
    public void close() {
        if (isInUse()) {
            try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
                gateways.forEach(together::execute);
            }
        }
        servers.close();
        sandboxes.values().forEach(Sandbox::close);
        searches.values().forEach(ToolSearch::close);
        databases.close();
    }

    void add(Runnable closer) {
        gateways.add(closer);
    }

    void remove(Runnable closer) {
        if (gateways.remove(closer) && gateways.isEmpty()) {
            databases.rest();
        }
    }

    ToolSearch searchIn(Database database) {
        return searches.computeIfAbsent(database, _ -> new ToolSearch(new StoredVectors(database)));
    }

    ArgumentValidator validator() {
        return validator;
    }

    void warmUpValidator() {
        if (isValidatorWarm.compareAndSet(false, true)) {
            validator.warmUp();
        }
    }

    LocalRuns localRuns() {
        return localRuns;
    }

    Activity activity() {
        return activity;
    }

    /** Gateways use the same labels for different values. */
    void learnSecret(String label, String value) {
        allSecrets.learn(label + " " + value, value);
    }

    /** @param practice returns whether it got to its end */
    void practiseOnce(BooleanSupplier practice) {
        if (hasPractised.compareAndSet(false, true)) {
            hasPractised.set(practice.getAsBoolean());
        }
    }
}
