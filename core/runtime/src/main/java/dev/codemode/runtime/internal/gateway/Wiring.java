package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.agent.AgentDispatcher;
import dev.codemode.runtime.internal.agent.AgentToolList;
import dev.codemode.runtime.internal.agent.AlwaysListed;
import dev.codemode.runtime.internal.agent.CallsAfterSearch;
import dev.codemode.runtime.internal.agent.EarlierScripts;
import dev.codemode.runtime.internal.agent.ExposedTools;
import dev.codemode.runtime.internal.agent.FittingSnippets;
import dev.codemode.runtime.internal.agent.Savings;
import dev.codemode.runtime.internal.agent.ToolPairs;
import dev.codemode.runtime.internal.agent.UserPrecedents;
import dev.codemode.runtime.internal.calls.ApprovalCheck;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.CallSender;
import dev.codemode.runtime.internal.calls.Clients;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.calls.MeteredModel;
import dev.codemode.runtime.internal.calls.PolicyCheck;
import dev.codemode.runtime.internal.calls.Preflight;
import dev.codemode.runtime.internal.calls.RateLimits;
import dev.codemode.runtime.internal.calls.ReadCache;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.calls.WriteGuard;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.jobs.FollowUps;
import dev.codemode.runtime.internal.jobs.JobAttempt;
import dev.codemode.runtime.internal.jobs.JobQueue;
import dev.codemode.runtime.internal.jobs.JobRetention;
import dev.codemode.runtime.internal.jobs.JobSignal;
import dev.codemode.runtime.internal.jobs.QueueNode;
import dev.codemode.runtime.internal.jobs.TriggerControl;
import dev.codemode.runtime.internal.jobs.TriggerScheduler;
import dev.codemode.runtime.internal.jobs.UserJobs;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.JournalPruner;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.RunReports;
import dev.codemode.runtime.internal.journal.SuccessfulRuns;
import dev.codemode.runtime.internal.journal.UndoRecords;
import dev.codemode.runtime.internal.plans.PlanCompiler;
import dev.codemode.runtime.internal.plans.PlanRunner;
import dev.codemode.runtime.internal.plans.ScriptAuthor;
import dev.codemode.runtime.internal.run.ActiveRuns;
import dev.codemode.runtime.internal.run.ChainReport;
import dev.codemode.runtime.internal.run.Forecaster;
import dev.codemode.runtime.internal.run.QuestionHandler;
import dev.codemode.runtime.internal.run.Replayer;
import dev.codemode.runtime.internal.run.RequestLimits;
import dev.codemode.runtime.internal.run.Run;
import dev.codemode.runtime.internal.run.RunAdvice;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.run.RunStarter;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.run.ScriptExecutor;
import dev.codemode.runtime.internal.run.ShapeHints;
import dev.codemode.runtime.internal.run.SnippetCalls;
import dev.codemode.runtime.internal.run.StaleCheck;
import dev.codemode.runtime.internal.run.TypeChecker;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.ModelSettings;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.runtime.internal.snippets.BackgroundSearches;
import dev.codemode.runtime.internal.snippets.HeaderPromoter;
import dev.codemode.runtime.internal.snippets.ManualPromoter;
import dev.codemode.runtime.internal.snippets.Promoter;
import dev.codemode.runtime.internal.snippets.RepetitionPromoter;
import dev.codemode.runtime.internal.snippets.RoutineSaver;
import dev.codemode.runtime.internal.snippets.RoutineSearch;
import dev.codemode.runtime.internal.snippets.RunLoader;
import dev.codemode.runtime.internal.snippets.SnippetCatalogue;
import dev.codemode.runtime.internal.snippets.SnippetChanges;
import dev.codemode.runtime.internal.snippets.SnippetLister;
import dev.codemode.runtime.internal.snippets.SnippetPointers;
import dev.codemode.runtime.internal.snippets.SnippetReview;
import dev.codemode.runtime.internal.snippets.SnippetSaver;
import dev.codemode.runtime.internal.snippets.SnippetStatistics;
import dev.codemode.runtime.internal.storage.ClientSessions;
import dev.codemode.runtime.internal.storage.NodeRegistry;
import dev.codemode.runtime.internal.tools.CallStatistics;
import dev.codemode.runtime.internal.tools.CatalogueReports;
import dev.codemode.runtime.internal.tools.ConfiguredServers;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.Learner;
import dev.codemode.runtime.internal.tools.Observations;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.RuleCoverage;
import dev.codemode.runtime.internal.tools.SearchHistory;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.StoredVectors;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolLists;
import dev.codemode.runtime.internal.tools.UnmatchedRuleLog;
import dev.codemode.runtime.internal.tools.UserSearch;
import dev.codemode.runtime.internal.undo.RecipeRunner;
import dev.codemode.runtime.internal.undo.Recipes;
import dev.codemode.runtime.internal.undo.StateRecorder;
import dev.codemode.runtime.internal.undo.UndoPlanner;
import dev.codemode.runtime.internal.undo.Undoer;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The composition root: the one place that hands each part its collaborators. Its fields are the parts that last as long
 * as the gateway. Wiring starts and opens nothing.
 */
final class Wiring implements AutoCloseable {
    private final GatewayOptions options;
    private final InstantSource clock;
    private final Secrets secrets;
    private final Clients clients;
    private final Database database;
    private final ActiveRuns activeRuns;
    private final ArgumentValidator validator;
    private final BackgroundSearches searches;
    private final ToolSearch search;
    private final Learner learner = new Learner();
    private final CallStatistics statistics;
    private final RateLimits rateLimits;
    private final CallRecords records;
    private final UndoRecords undoRecords;
    private final JobSignal jobSignal = new JobSignal();
    private final UnmatchedRuleLog unmatchedRules = new UnmatchedRuleLog();

    Wiring(
            GatewayOptions options,
            Secrets secrets,
            Clients clients,
            Database database,
            ActiveRuns activeRuns,
            ArgumentValidator validator,
            BackgroundSearches searches) {
        this.options = options;
        this.clock = options.clock();
        this.secrets = secrets;
        this.clients = clients;
        this.database = database;
        this.activeRuns = activeRuns;
        this.validator = validator;
        this.searches = searches;
        this.search = new ToolSearch(new StoredVectors(database));
        this.statistics = new CallStatistics(options.onCall());
        this.rateLimits = new RateLimits(database, clock);
        this.records = new CallRecords(database, secrets);
        this.undoRecords = new UndoRecords(database, secrets);
    }

    /** Whatever of the earlier snapshot the new settings leave valid is taken over. */
    Snapshot snapshot(ConfigurationSource.Contents contents, Optional<Snapshot> earlier) {
        Settings settings = contents.settings();
        List<ToolSource> sources = options.sources().under(options.configuration(), contents);
        LazySandbox sandbox = earlier.filter(old -> old.settings().limits().equals(settings.limits()))
                .map(Snapshot::sandbox)
                .orElseGet(() -> new LazySandbox(() -> options.sandboxes().apply(settings.limits())));
        clients.fallBackOn(metered(settings.model().filter(ModelSettings::answersServers)));
        return new Snapshot(
                contents,
                directory(sources, contents, earlier),
                sandbox,
                new ReadCache(settings.cache()),
                new ResultHistory(database, secrets, settings.retention().resultsBytes()),
                List.of(),
                new ConcurrentHashMap<>());
    }

    UserScope scope(Snapshot snapshot, Identity user) {
        return snapshot.scopes().computeIfAbsent(user, _ -> new ForUser(snapshot, user).scope());
    }

    /** @param settings as they are at the time of asking */
    QueueNode node(Supplier<Settings> settings, JobAttempt.Scripts scripts) {
        return new QueueNode(
                database,
                nodes(),
                jobSignal,
                settings.get().queue().concurrency(),
                job -> jobAttempt(job, settings.get(), scripts),
                () -> scheduler(settings.get()));
    }

    UnmatchedRuleLog unmatchedRules() {
        return unmatchedRules;
    }

    NodeRegistry nodes() {
        return new NodeRegistry(database, clock);
    }

    ClientSessions sessions(String kind, Duration idleTime) {
        return new ClientSessions(database, kind, idleTime, clock);
    }

    @Override
    public void close() {
        search.close();
        learner.close();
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
        Redactor redactor = new Redactor(secrets, new Masks(database, settings.masked(), Identity.LOCAL.name()));
        return new JobAttempt(job, database, jobQueue(settings), followUps(settings), scripts, redactor, clock);
    }

    private TriggerScheduler scheduler(Settings settings) {
        return new TriggerScheduler(database, settings.queue().triggers(), jobQueue(settings), nodes(), clock);
    }

    private JobQueue jobQueue(Settings settings) {
        return new JobQueue(
                database,
                secrets,
                settings.queue().maxQueued(),
                settings.retention().journalAge(),
                jobSignal,
                clock);
    }

    private FollowUps followUps(Settings settings) {
        return new FollowUps(jobQueue(settings), settings.queue().triggers());
    }

    private Optional<Sampler> metered(Optional<ModelSettings> model) {
        return model.map(configured -> new MeteredModel(configured, rateLimits));
    }

    /** The parts that belong to one user under one snapshot. Those that several others use are its fields. */
    private final class ForUser {
        private final Snapshot snapshot;
        private final Identity user;
        private final Settings settings;
        private final Limits limits;
        private final Policy policy;
        private final ToolDirectory directory;
        private final Supplier<Sandbox> sandbox;
        private final Masks masks;
        private final Redactor redactor;
        private final Journal journal;
        private final SnippetIndex snippetIndex;
        private final Observations observations;
        private final SearchHistory searchHistory;
        private final UserSearch userSearch;
        private final Definitions definitions;
        private final CallResolver resolver;
        private final SnippetCalls snippetCalls;
        private final QuestionHandler questions;
        private final Replayer replayer;
        private final Recipes recipes;
        private final RecipeRunner recipeRunner;
        private final Savings savings;

        ForUser(Snapshot snapshot, Identity user) {
            this.snapshot = snapshot;
            this.user = user;
            settings = snapshot.settings();
            limits = settings.limits();
            policy = settings.policy().forUser(user);
            directory = snapshot.directory().under(policy);
            sandbox = new Lazy<>(() -> snapshot.sandbox().get().forTenant(user.name()));
            masks = new Masks(database, settings.masked(), user.name());
            redactor = new Redactor(secrets, masks);
            journal = new Journal(
                    database,
                    secrets,
                    new JournalPruner(database, settings.retention(), new JobRetention(), clock),
                    clock);
            snippetIndex =
                    new SnippetIndex(database, sandbox, settings.snippets().folders(), user.name());
            observations = new Observations(learner, database, secrets, directory, settings, user);
            searchHistory = new SearchHistory(learner, database, secrets, user.name(), clock);
            userSearch = new UserSearch(search, directory, searchHistory);
            definitions = new Definitions(directory, snippetIndex, userSearch, observations, secrets, limits);
            resolver = new CallResolver(directory, masks, secrets);
            snippetCalls = new SnippetCalls(snippetIndex, masks, validator);
            questions = new QuestionHandler(snapshot.history(), directory, definitions, snippetIndex, snippetCalls);
            recipes = new Recipes(settings.recipes());
            recipeRunner = new RecipeRunner(sandbox, directory, clock);
            replayer = new Replayer(sandbox, directory, resolver, records, questions);
            savings = new Savings(database, limits, user, clock);
        }

        UserScope scope() {
            Runner runner = runner();
            PlanRunner plans =
                    new PlanRunner(runner, new PlanCompiler(sandbox, directory, definitions, validator, masks));
            ScriptAuthor author =
                    new ScriptAuthor(runner, metered(settings.model()), definitions, journal, redactor, limits);
            ExposedTools exposed = new ExposedTools(settings.exposure(), directory, secrets);
            SnippetLister lister = new SnippetLister(
                    snippetIndex, directory, database, settings.snippets().listTokens());
            SnippetCatalogue snippets = new SnippetCatalogue(snippetIndex, lister, database, user);
            JobQueue queue = jobQueue(settings);
            return new UserScope(
                    runner,
                    plans,
                    author,
                    new AgentToolList(new AlwaysListed(directory, secrets), exposed, lister, snippetIndex, userSearch),
                    new AgentDispatcher(
                            exposed,
                            definitions,
                            precedents(lister),
                            directory,
                            runner,
                            plans,
                            author,
                            secrets,
                            limits.get(Limit.OUTPUT_CHARS)),
                    directory,
                    new CatalogueReports(directory, definitions, userSearch, secrets),
                    new ConfiguredServers(
                            snapshot.contents().servers(),
                            directory,
                            new RuleCoverage(
                                    settings.policy(), snapshot.contents().servers(), directory),
                            statistics,
                            secrets,
                            user),
                    new RunReports(database, secrets, user),
                    new Approvals(database, secrets, user, queue, clock),
                    undoer(runner),
                    savings,
                    snippetIndex,
                    snippets,
                    snippetChanges(snippets, lister),
                    new SnippetReview(database, snippetIndex, secrets),
                    routineSearch(),
                    new UserJobs(database, queue, snippetIndex, new RequestLimits(limits), snippetCalls, secrets, user),
                    new TriggerControl(
                            database,
                            settings.queue(),
                            queue,
                            other -> Wiring.this.scope(snapshot, other).snippetIndex(),
                            user,
                            clock));
        }

        private Precedents precedents(SnippetLister lister) {
            SuccessfulRuns runs = new SuccessfulRuns(database, secrets, user.name());
            return new UserPrecedents(
                    search,
                    new FittingSnippets(snippetIndex, lister),
                    new EarlierScripts(runs, snippetIndex, directory, redactor, limits.get(Limit.OUTPUT_CHARS)));
        }

        private Runner runner() {
            Optional<TypeChecker> typeChecker = settings.typeCheck()
                    .map(compiler -> new TypeChecker(
                            compiler,
                            sandbox,
                            directory,
                            options.configuration().home()));
            Gate gate = gate();
            SideReads sideReads = new SideReads(gate.policy(), validator, gate.sender());
            ScriptExecutor executor = new ScriptExecutor(
                    sandbox,
                    typeChecker,
                    gate,
                    new StaleCheck(replayer, gate, sideReads, redactor),
                    new Forecaster(replayer, gate, sideReads),
                    new ShapeHints(replayer),
                    questions,
                    clients,
                    directory,
                    limits);
            Run run = new Run(
                    executor,
                    snapshot.history(),
                    new RunAdvice(directory, user),
                    new ChainReport(records, directory, redactor, clock),
                    redactor,
                    listeners(),
                    snapshot.notices());
            return new Runner(
                    activeRuns,
                    settings.http().concurrentRuns(),
                    new RequestLimits(limits),
                    new RunStarter(journal, snapshot.history(), masks, executor, run, user, clock),
                    redactor,
                    user,
                    options.onReply());
        }

        private Undoer undoer(Runner runner) {
            UndoPlanner planner =
                    new UndoPlanner(recipes, recipeRunner, records, undoRecords, resolver, directory, redactor, limits);
            return new Undoer(runner, journal, undoRecords, planner, snapshot.cache(), user);
        }

        private Gate gate() {
            PolicyCheck check = new PolicyCheck(policy, rateLimits);
            CallSender sender = new CallSender(directory, snapshot.cache(), observations, statistics, limits, user);
            SideReads reads = new SideReads(check, validator, sender);
            return new Gate(
                    new Preflight(directory, masks, validator),
                    resolver,
                    check,
                    records,
                    validator,
                    new WriteGuard(records, redactor),
                    new ApprovalCheck(secrets),
                    new StateRecorder(recipes, recipeRunner, resolver, reads, undoRecords),
                    sender);
        }

        private List<RunListener> listeners() {
            Promotion promotion = settings.snippets().promotion();

            Promoter promoter = new Promoter(
                    new HeaderPromoter(database, snippetIndex, secrets, promotion, user.name()),
                    new RepetitionPromoter(
                            database,
                            directory,
                            routineSearch(),
                            searches,
                            new SnippetPointers(snippetIndex, redactor),
                            secrets,
                            promotion,
                            user),
                    user);
            return List.of(
                    savings,
                    new SnippetStatistics(secrets, user),
                    followUps(settings),
                    new ToolPairs(observations),
                    new CallsAfterSearch(searchHistory),
                    promoter);
        }

        private RoutineSearch routineSearch() {
            return new RoutineSearch(
                    database,
                    new RunLoader(journal, records, replayer, snippetIndex, secrets),
                    new RoutineSaver(database, snippetIndex, settings.snippets().promotion(), user.name()),
                    new SnippetPointers(snippetIndex, redactor),
                    user.name());
        }

        private SnippetChanges snippetChanges(SnippetCatalogue snippets, SnippetLister lister) {
            SnippetSaver saver = new SnippetSaver(
                    database, snippetIndex, lister, secrets, settings.snippets().promotion(), user);
            ManualPromoter promoter = new ManualPromoter(journal, snapshot.history(), snippetIndex, saver, user);
            return new SnippetChanges(snippets, saver, promoter, database, secrets);
        }
    }
}
