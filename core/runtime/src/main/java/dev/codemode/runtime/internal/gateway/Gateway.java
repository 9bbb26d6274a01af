package dev.codemode.runtime.internal.gateway;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.http.Network;
import dev.codemode.runtime.internal.calls.Clients;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.credentials.CredentialSupply;
import dev.codemode.runtime.internal.credentials.CredentialedSource;
import dev.codemode.runtime.internal.credentials.SecretStore;
import dev.codemode.runtime.internal.credentials.UserConnections;
import dev.codemode.runtime.internal.jobs.QueueNode;
import dev.codemode.runtime.internal.run.ActiveRuns;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.runtime.internal.settings.Subset;
import dev.codemode.runtime.internal.snippets.BackgroundSearches;
import dev.codemode.runtime.internal.storage.ClientSessions;
import dev.codemode.runtime.internal.storage.Mailbox;
import dev.codemode.runtime.internal.storage.Storage;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.store.Database;
import dev.codemode.store.StoreException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A gateway from its start to its end. Each request is done under the snapshot that is current when it arrives. */
public final class Gateway implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Gateway.class.getName());

    /** One request. */
    public interface Work<T, E extends Exception> {
        T doIn(UserScope scope) throws E;
    }

    private final GatewayOptions options;
    private final ConfigurationSource configuration;
    private final Commons commons;
    private final Secrets secrets;
    private final ActiveRuns activeRuns = new ActiveRuns();
    private final Activity activity = new Activity();

    private final Clients clients;
    private final Database database;
    private final BackgroundSearches searches;
    private final CredentialSupply credentials;
    private final Wiring wiring;
    private final Snapshots snapshots;
    private final Runnable closer = this::closeNow;

    /** Users' own. Only the log is cleaned of these, or a user could learn of another's from what is hidden. */
    private final Secrets usersSecrets;

    private volatile Optional<URI> address = Optional.empty();

    /** Reads the configuration for the first time, and starts nothing. */
    public Gateway(GatewayOptions options) {
        this.options = options;
        this.configuration = options.configuration();
        this.commons = options.commons();
        this.secrets = new Secrets(commons::learnSecret);
        this.usersSecrets = new Secrets(commons::learnSecret);
        this.clients = new Clients(options.roots(), secrets);
        configuration.requireNoAncestorHasIt();
        ConfigurationSource.Contents first = configuration.read(clients.standing(), secrets);
        options.sources().subset().check(first.servers());
        this.database = configuration.storage().database();
        this.searches = new BackgroundSearches(this::lendSearch, options.clock());
        this.credentials = credentialSupply();
        this.wiring = new Wiring(
                options,
                secrets,
                clients,
                database,
                activeRuns,
                searches,
                credentials,
                this::settings,
                this::holdLonger);
        this.snapshots = new Snapshots(configuration, wiring.snapshot(bound(first), Optional.empty()), this::readAgain);
        commons.add(closer);
    }

    /** The servers and workers that the work sees stay open until it is done, whatever is edited meanwhile. */
    public <T, E extends Exception> T serve(Identity user, Work<T, E> work) throws E {
        activity.begin();
        commons.activity().begin();
        try (Snapshots.Hold hold = snapshots.hold()) {
            return work.doIn(wiring.scope(hold.snapshot(), user));
        } finally {
            commons.activity().end();
            activity.end();
        }
    }

    /** As the configuration has them now. */
    public Settings settings() {
        return snapshots.current().settings();
    }

    public List<String> warnings() {
        return snapshots.current().contents().warnings();
    }

    public List<String> notices() {
        return snapshots.current().notices();
    }

    public Path home() {
        return configuration.home();
    }

    public Network network() {
        return Network.of(configuration.environment());
    }

    public Secrets secrets() {
        return secrets;
    }

    public String redactForLog(String text) {
        return secrets.redact(usersSecrets.redact(text));
    }

    public Mailbox mailbox(Identity user) {
        return wiring.mailbox(user);
    }

    public void listeningAt(URI url) {
        address = Optional.of(url);
    }

    public boolean isBusy() {
        return !activeRuns.isEmpty();
    }

    /** Starts a worker, the database and the validator in the background. */
    public void warmUp() {
        if (activeRuns.isClosed()) {
            return;
        }
        try (Snapshots.Hold hold = snapshots.hold()) {
            var _ = hold.snapshot().sandbox().get();
            boolean hasServers = !hold.snapshot().directory().names().isEmpty();
            inBackground(() -> {
                var _ = database.read(_ -> true);
                if (hasServers) {
                    commons.warmUpValidator();
                }
            });
        }
    }

    /** Returns the thread that does it. Gateways that share their workers do it once between them. */
    public Thread startJitWarmUp() {
        return Thread.ofVirtual()
                .name("warm-up")
                .start(() -> commons.practiseOnce(() -> {
                    new JitWarmUp(this::standIn, commons.activity(), activeRuns::isClosed).run();
                    return !activeRuns.isClosed();
                }));
    }

    /** Names the client that servers see outside any call, and starts asking those whose tools are not known. */
    public void attach(Client client) {
        clients.attach(client);
        inBackground(() -> withDirectory(ToolDirectory::discoverAll));
        wiring.unmatchedRules().update();
    }

    public void rootsChanged() {
        withDirectory(directory -> directory.sources().forEach(ToolSource::rootsChanged));
    }

    public QueueNode startNode() {
        credentials.logins().migrate();
        return wiring.node(
                this::settings,
                (user, spec) -> serve(user, scope -> scope.runner().run(spec)));
    }

    public ClientSessions sessions(String kind, Duration idleTime) {
        return wiring.sessions(kind, idleTime);
    }

    public JsonNode cluster() {
        ObjectNode cluster =
                Json.object().put("database", configuration.storage().name());
        wiring.nodes().alive().forEach(cluster.putArray("nodes")::add);
        return cluster;
    }

    /** One that shares its commons stays open until its background runs have ended. */
    @Override
    public void close() {
        if (!options.sharesCommons() || !activeRuns.hasBackgroundRuns()) {
            closeNow();
            return;
        }
        activeRuns.cancelForeground();
        Thread.startVirtualThread(() -> {
            try {
                activity.awaitIdle();
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            } finally {
                closeNow();
            }
        });
    }

    private void closeNow() {
        activeRuns.cancelAll();
        searches.close();
        snapshots.close();
        wiring.close();
        commons.remove(closer);
        if (!options.sharesCommons()) {
            commons.close();
            database.close();
        }
    }

    private CredentialSupply credentialSupply() {
        Storage storage = configuration.storage();
        return new CredentialSupply(
                new SecretStore(database, storage.encryption(), options.clock()),
                storage.logins(),
                new UserConnections(() -> settings().credentials()),
                () -> settings().http().url().or(() -> address),
                configuration.hints(),
                secrets::learn,
                usersSecrets::learn);
    }

    private ConfigurationSource.Contents bound(ConfigurationSource.Contents read) {
        return read.binding(template -> new CredentialedSource(template, credentials));
    }

    private Runnable holdLonger(Snapshot snapshot) {
        activity.begin();
        Snapshots.Hold hold = snapshots.holdAgain(snapshot);
        return () -> {
            hold.close();
            activity.end();
        };
    }

    private void lendSearch(Identity user, BackgroundSearches.Work work) throws InterruptedException {
        try (Snapshots.Hold hold = snapshots.hold()) {
            work.doWith(wiring.scope(hold.snapshot(), user).routines());
        }
    }

    private Snapshot readAgain(Snapshot before) {
        return wiring.snapshot(
                bound(configuration.read(clients.standing(), secrets)).keeping(before.contents()), Optional.of(before));
    }

    /** A gateway with these tools alone, that shares nothing with this one but its workers. */
    private Gateway standIn(ToolSource tools) {
        ConfigurationSource empty =
                new ConfigurationSource(Optional.empty(), Optional.of("{}"), home(), Map.of(), options.clock());
        empty.storage().keepNothing();
        return new Gateway(new GatewayOptions(
                empty,
                new Sources(Subset.ALL, Optional.empty(), List.of(tools)),
                List.of(),
                (_, _, _) -> {},
                (_, _, _) -> {},
                _ -> snapshots.current().sandbox().get().forOwnScripts(),
                new Commons(),
                false,
                options.clock(),
                options.timeZone()));
    }

    private void withDirectory(Consumer<ToolDirectory> work) {
        try (Snapshots.Hold hold = snapshots.hold()) {
            work.accept(hold.snapshot().directory());
        }
    }

    private static void inBackground(Runnable preparation) {
        Thread.startVirtualThread(() -> {
            try {
                preparation.run();
            } catch (StoreException e) {
                LOG.log(DEBUG, "the first run will report this", e);
            }
        });
    }
}
