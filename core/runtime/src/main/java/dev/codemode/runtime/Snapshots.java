package dev.codemode.runtime;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The services as the configuration describes them now. An edit takes effect with the next request. A run keeps the
 * services that it began with, and what only those used is closed when it has ended.
 */
final class Snapshots implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Snapshots.class.getName());
    private static final Duration LONGEST_RUN = Duration.ofDays(2);

    private final Foundation foundation;
    private final Configuration configuration;
    private final Sources sources;
    private final ActiveRuns threads = new ActiveRuns();
    private final Set<Runnable> retired = ConcurrentHashMap.newKeySet();
    private Configuration.Contents contents;
    private Services.Shared services;
    private String stamp;
    private boolean closed;

    private Snapshots(
            Foundation foundation, Configuration configuration, Configuration.Contents first, Sources sources) {
        this.foundation = foundation;
        this.configuration = configuration;
        this.sources = sources;
        this.contents = first;
        this.stamp = first.stamp();
        this.services = Services.Shared.create(
                foundation, first.settings(), sources.under(configuration, first), Optional.empty());
    }

    /** Reads the configuration for the first time, and starts nothing. */
    static Snapshots open(
            Configuration configuration,
            Sources sources,
            Clients clients,
            Monitor monitor,
            Function<Limits, Sandbox> sandboxes) {
        configuration.requireNoAncestorHasIt();
        Secrets secrets = new Secrets();
        Configuration.Contents first = configuration.read(clients.standing(), secrets);
        sources.subset().check(first.servers());
        Foundation foundation =
                Foundation.create(configuration.home(), configuration.storage(), secrets, clients, monitor, sandboxes);
        return new Snapshots(foundation, configuration, first, sources);
    }

    synchronized Services.Shared current() {
        String now = configuration.stamp();
        // An editor may remove the file, or empty it, just before it writes the new text.
        if (!now.equals(stamp) && !closed && configuration.hasText()) {
            stamp = now;
            reload();
        }
        return services;
    }

    synchronized Configuration.Contents contents() {
        return contents;
    }

    Foundation foundation() {
        return foundation;
    }

    ActiveRuns threads() {
        return threads;
    }

    @Override
    public void close() {
        Services.Shared last;
        synchronized (this) {
            closed = true;
            last = services;
        }
        threads.cancelAll();
        retired.addAll(closers(last.directory().sources(), Optional.of(last.sandbox())));
        closeTogether(List.copyOf(retired));
        foundation.close();
    }

    private void reload() {
        Services.Shared before = services;
        try {
            Configuration.Contents fresh = configuration
                    .read(foundation.clients().standing(), foundation.secrets())
                    .keeping(contents);
            services = Services.Shared.create(
                    foundation, fresh.settings(), sources.under(configuration, fresh), Optional.of(before));
            contents = fresh;
            LOG.log(INFO, "reloaded {0}", configuration.file());
            fresh.warnings().forEach(warning -> LOG.log(WARNING, "{0}", warning));
        } catch (ConfigException e) {
            LOG.log(WARNING, "not reloaded: {0}", e.getMessage());
            services = before.withNotice(
                    "The configuration has an error, so its last good version is in use. `codemode validate` shows it.");
            return;
        }
        List<ToolSource> kept = services.directory().sources();
        List<Runnable> unused = closers(
                before.directory().sources().stream()
                        .filter(source -> !kept.contains(source))
                        .toList(),
                Optional.of(before.sandbox()).filter(sandbox -> !sandbox.equals(services.sandbox())));
        retired.addAll(unused);
        Thread.startVirtualThread(() -> {
            threads.awaitCurrent(LONGEST_RUN);
            closeTogether(unused);
        });
    }

    private static List<Runnable> closers(List<ToolSource> sources, Optional<Lazy<Sandbox>> sandbox) {
        Stream<Runnable> workers =
                sandbox.stream().map(lazy -> () -> lazy.ifMade().ifPresent(Sandbox::close));
        return Stream.concat(workers, sources.stream().<Runnable>map(source -> source::close))
                .toList();
    }

    private void closeTogether(List<Runnable> closers) {
        try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
            closers.forEach(together::execute);
        }
        closers.forEach(retired::remove);
    }
}
