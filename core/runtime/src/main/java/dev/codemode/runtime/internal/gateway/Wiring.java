package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.agent.ModelTraffic;
import dev.codemode.runtime.internal.calls.Clients;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.calls.RateLimits;
import dev.codemode.runtime.internal.calls.ReadCache;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.credentials.CredentialSupply;
import dev.codemode.runtime.internal.jobs.JobAttempt;
import dev.codemode.runtime.internal.jobs.JobRetention;
import dev.codemode.runtime.internal.jobs.JobSignal;
import dev.codemode.runtime.internal.jobs.QueueNode;
import dev.codemode.runtime.internal.jobs.TriggerScheduler;
import dev.codemode.runtime.internal.journal.JournalSweeper;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.StopRequests;
import dev.codemode.runtime.internal.run.ActiveRuns;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.ModelSettings;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.runtime.internal.snippets.BackgroundSearches;
import dev.codemode.runtime.internal.storage.ClientSessions;
import dev.codemode.runtime.internal.storage.Mailbox;
import dev.codemode.runtime.internal.storage.Messages;
import dev.codemode.runtime.internal.storage.NodeRegistry;
import dev.codemode.runtime.internal.tools.CallStatistics;
import dev.codemode.runtime.internal.tools.Learner;
import dev.codemode.runtime.internal.tools.RuleCoverage;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolLists;
import dev.codemode.runtime.internal.tools.UnmatchedRuleLog;
import dev.codemode.runtime.internal.tracing.OtlpTracing;
import dev.codemode.runtime.internal.tracing.Tracing;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The composition root: it hands each of the gateway's parts its collaborators, and leaves a user's parts to
 * {@link UserWiring}. Wiring starts and opens nothing.
 */
final class Wiring implements AutoCloseable {
    private final SharedParts shared;
    private final InstantSource clock;
    private final Secrets secrets;
    private final Database database;
    private final UnmatchedRuleLog unmatchedRules = new UnmatchedRuleLog();

    Wiring(
            GatewayOptions options,
            Secrets secrets,
            Clients clients,
            Database database,
            ActiveRuns activeRuns,
            BackgroundSearches searches,
            CredentialSupply credentials,
            Supplier<Settings> settings,
            Function<Snapshot, Runnable> holds) {
        this.clock = options.clock();
        this.secrets = secrets;
        this.database = database;
        this.shared = new SharedParts(
                options,
                secrets,
                clients,
                database,
                activeRuns,
                options.commons().validator(),
                searches,
                options.commons().searchIn(database),
                new Learner(),
                new CallStatistics(options.onCall(), clock),
                new ModelTraffic(database, clock),
                new StopRequests(database),
                new RateLimits(database, clock),
                new JobSignal(),
                options.commons().localRuns(),
                new ResultHistory.Recent(),
                new Messages(database, clock),
                credentials,
                new Housekeeping(database, () -> sweep(settings.get()), clock),
                holds);
    }

    /** Whatever of the earlier snapshot the new settings leave valid is taken over. */
    Snapshot snapshot(ConfigurationSource.Contents contents, Optional<Snapshot> earlier) {
        GatewayOptions options = shared.options();
        Settings settings = contents.settings();
        List<ToolSource> sources =
                options.configuration().inDirectory(() -> options.sources().under(options.configuration(), contents));
        LazySandbox sandbox = earlier.filter(old -> old.settings().limits().equals(settings.limits()))
                .map(Snapshot::sandbox)
                .orElseGet(() ->
                        new LazySandbox(() -> options.sandboxes().apply(settings.limits()), !options.sharesCommons()));
        shared.clients()
                .fallBackOn(shared.metered(settings.model().filter(ModelSettings::answersServers), Identity.LOCAL));
        return new Snapshot(
                contents,
                directory(sources, contents, earlier),
                sandbox,
                new ReadCache(settings.cache()),
                earlier.filter(old -> old.settings().telemetry().equals(settings.telemetry()))
                        .map(Snapshot::tracing)
                        .orElseGet(() -> settings.telemetry().isEmpty()
                                ? Tracing.OFF
                                : new OtlpTracing(settings.telemetry().get())),
                List.of(),
                new ConcurrentHashMap<>());
    }

    UserScope scope(Snapshot snapshot, Identity user) {
        return snapshot.scopes()
                .computeIfAbsent(
                        user,
                        _ -> new UserWiring(shared, snapshot, user)
                                .scope(other -> scope(snapshot, other).snippetIndex()));
    }

    /** @param settings as they are at the time of asking */
    QueueNode node(Supplier<Settings> settings, JobAttempt.Scripts scripts) {
        return new QueueNode(
                database,
                nodes(),
                shared.jobSignal(),
                settings.get().queue().concurrency(),
                job -> jobAttempt(job, settings.get(), scripts),
                () -> scheduler(settings.get()),
                shared.housekeeping()::startIfDue);
    }

    UnmatchedRuleLog unmatchedRules() {
        return unmatchedRules;
    }

    NodeRegistry nodes() {
        return new NodeRegistry(database, clock);
    }

    Mailbox mailbox(Identity user) {
        return new Mailbox(shared.messages(), user.name());
    }

    ClientSessions sessions(String kind, Duration idleTime) {
        return new ClientSessions(database, kind, idleTime, clock);
    }

    @Override
    public void close() {

        shared.learner().close();
        shared.traffic().close();
        shared.housekeeping().close();
    }

    private void sweep(Settings settings) {
        shared.jobQueue(settings).sweep();
        new JournalSweeper(database, settings.retention(), new JobRetention(), clock).sweep();
        Masks.sweep(database, settings.retention().journalAge(), clock);
        ClientSessions.sweep(database, clock);
        shared.rateLimits().sweep();
        shared.messages().sweep();
    }

    private ToolDirectory directory(
            List<ToolSource> sources, ConfigurationSource.Contents contents, Optional<Snapshot> earlier) {
        ToolDirectory directory = new ToolDirectory(
                sources,
                new ToolLists(database, secrets, clock),
                unmatchedRules::update,
                earlier.map(Snapshot::directory));
        unmatchedRules.watch(new RuleCoverage(contents.settings().policy(), contents.servers(), directory));
        earlier.ifPresent(_ -> unmatchedRules.update());
        return directory;
    }

    private JobAttempt jobAttempt(String job, Settings settings, JobAttempt.Scripts scripts) {
        Redactor redactor = new Redactor(secrets, new Masks(database, settings.masked(), Identity.LOCAL.name(), clock));
        return new JobAttempt(
                job, database, shared.jobQueue(settings), shared.followUps(settings), scripts, redactor, clock);
    }

    private TriggerScheduler scheduler(Settings settings) {
        return new TriggerScheduler(database, settings.queue().triggers(), shared.jobQueue(settings), nodes(), clock);
    }
}
