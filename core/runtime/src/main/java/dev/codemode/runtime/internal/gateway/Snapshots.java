package dev.codemode.runtime.internal.gateway;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Keeps the current {@link Snapshot} in step with the configuration file, and counts who holds which. An edit takes
 * effect with the next request. A server or a sandbox is closed when the last snapshot that has it is no longer current
 * or held.
 */
final class Snapshots implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Snapshots.class.getName());

    /** Until this is closed, nothing of the snapshot is. */
    final class Hold implements AutoCloseable {
        private final Snapshot snapshot;

        private Hold(Snapshot snapshot) {
            this.snapshot = snapshot;
        }

        Snapshot snapshot() {
            return snapshot;
        }

        @Override
        public void close() {
            release(snapshot);
        }
    }

    private final ConfigurationSource configuration;
    private final UnaryOperator<Snapshot> reader;

    /** Being the current one counts as a hold. */
    private final IdentityHashMap<Snapshot, Integer> holds = new IdentityHashMap<>();

    /** What is being closed in the background, which closing the gateway must not leave half done. */
    private final Set<AutoCloseable> closing = ConcurrentHashMap.newKeySet();

    private Snapshot current;
    private String stamp;
    private boolean closed;

    /** @param reader makes the snapshot that follows the given one, or throws {@link ConfigException} */
    Snapshots(ConfigurationSource configuration, Snapshot first, UnaryOperator<Snapshot> reader) {
        this.configuration = configuration;
        this.reader = reader;
        this.current = first;
        this.stamp = first.contents().stamp();
        holds.put(first, 1);
    }

    /** For its settings. Whoever needs its servers or its sandbox takes a {@link #hold}. */
    synchronized Snapshot current() {
        String now = configuration.stamp();
        // An editor may remove the file, or empty it, just before it writes the new text.
        if (!now.equals(stamp) && !closed && configuration.hasText()) {
            stamp = now;
            Snapshot before = current;
            current = reload(before);
            holds.put(current, 1);
            release(before);
        }
        return current;
    }

    synchronized Hold hold() {
        return holdAgain(current());
    }

    /** For one that is held already. */
    synchronized Hold holdAgain(Snapshot held) {
        holds.merge(held, 1, Integer::sum);
        return new Hold(held);
    }

    /** Closes the servers and sandboxes of all snapshots, held or not. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            closing.addAll(resourcesInUse());
        }
        closeTogether(List.copyOf(closing));
    }

    private Snapshot reload(Snapshot before) {
        try {
            Snapshot fresh = reader.apply(before);
            LOG.log(INFO, "reloaded {0}", configuration.file());
            fresh.contents().warnings().forEach(warning -> LOG.log(WARNING, "{0}", warning));
            return fresh;
        } catch (ConfigException e) {
            LOG.log(WARNING, "not reloaded: {0}", e.getMessage());
            return before.withNotice(
                    "The configuration has an error, so its last good version is in use. `codemode validate` shows it.");
        }
    }

    private synchronized void release(Snapshot snapshot) {
        if (holds.merge(snapshot, -1, Integer::sum) > 0) {
            return;
        }
        holds.remove(snapshot);
        if (!closed) {
            Set<AutoCloseable> inUse = resourcesInUse();
            List<AutoCloseable> unused = snapshot.resources()
                    .filter(resource -> !inUse.contains(resource))
                    .toList();
            closing.addAll(unused);
            Thread.startVirtualThread(() -> closeTogether(unused));
        }
    }

    private Set<AutoCloseable> resourcesInUse() {
        return holds.keySet().stream().flatMap(Snapshot::resources).collect(Collectors.toSet());
    }

    private void closeTogether(List<AutoCloseable> resources) {
        try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
            resources.forEach(resource -> together.execute(() -> close(resource)));
        }
        resources.forEach(closing::remove);
    }

    private static void close(AutoCloseable resource) {
        try {
            resource.close();
        } catch (Exception e) {
            LOG.log(WARNING, "cannot close a server or a sandbox", e);
        }
    }
}
