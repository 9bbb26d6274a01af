package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.agent.AgentDispatcher;
import dev.codemode.runtime.internal.agent.AgentRuns;
import dev.codemode.runtime.internal.agent.AgentToolList;
import dev.codemode.runtime.internal.agent.AlwaysListed;
import dev.codemode.runtime.internal.agent.CallsAfterSearch;
import dev.codemode.runtime.internal.agent.EarlierScripts;
import dev.codemode.runtime.internal.agent.ExposedTools;
import dev.codemode.runtime.internal.agent.FittingSnippets;
import dev.codemode.runtime.internal.agent.Savings;
import dev.codemode.runtime.internal.agent.ToolPairs;
import dev.codemode.runtime.internal.agent.UserPrecedents;
import dev.codemode.runtime.internal.background.BackgroundRuns;
import dev.codemode.runtime.internal.calls.ApprovalCheck;
import dev.codemode.runtime.internal.calls.CallResolver;
import dev.codemode.runtime.internal.calls.CallSender;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.calls.PolicyCheck;
import dev.codemode.runtime.internal.calls.Preflight;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.calls.WriteGuard;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.credentials.UserAccounts;
import dev.codemode.runtime.internal.credentials.UserSecrets;
import dev.codemode.runtime.internal.jobs.JobQueue;
import dev.codemode.runtime.internal.jobs.JobRetention;
import dev.codemode.runtime.internal.jobs.TriggerControl;
import dev.codemode.runtime.internal.jobs.UserJobs;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.BackgroundRecords;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.JournalPruner;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.SuccessfulRuns;
import dev.codemode.runtime.internal.journal.UndoRecords;
import dev.codemode.runtime.internal.journal.reports.AuditTrail;
import dev.codemode.runtime.internal.journal.reports.RunList;
import dev.codemode.runtime.internal.journal.reports.RunReports;
import dev.codemode.runtime.internal.offerings.Fetcher;
import dev.codemode.runtime.internal.offerings.UserOfferings;
import dev.codemode.runtime.internal.plans.PlanCompiler;
import dev.codemode.runtime.internal.plans.PlanRunner;
import dev.codemode.runtime.internal.plans.ScriptAuthor;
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
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.ModelSettings;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.settings.Settings;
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
import dev.codemode.runtime.internal.storage.Mailbox;
import dev.codemode.runtime.internal.tools.CatalogueReports;
import dev.codemode.runtime.internal.tools.ConfiguredServers;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.Observations;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.RuleCoverage;
import dev.codemode.runtime.internal.tools.SearchHistory;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.UserSearch;
import dev.codemode.runtime.internal.undo.ChangeReader;
import dev.codemode.runtime.internal.undo.RecipeRunner;
import dev.codemode.runtime.internal.undo.Recipes;
import dev.codemode.runtime.internal.undo.StateRecorder;
import dev.codemode.runtime.internal.undo.UndoPlanner;
import dev.codemode.runtime.internal.undo.Undoer;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Makes the parts that belong to one user under one snapshot. Those that several others use are its fields. */
final class UserWiring {
    private final SharedParts shared;
    private final InstantSource clock;
    private final Secrets secrets;
    private final Database database;
    private final CallRecords records;
    private final UndoRecords undoRecords;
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
    private final ResultHistory history;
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

    UserWiring(SharedParts shared, Snapshot snapshot, Identity user) {
        this.shared = shared;
        this.snapshot = snapshot;
        this.user = user;
        clock = shared.options().clock();
        secrets = shared.secrets();
        database = shared.database();
        records = new CallRecords(database, secrets);
        undoRecords = new UndoRecords(database, secrets);
        settings = snapshot.settings();
        limits = settings.limits();
        policy = settings.policy().forUser(user);
        directory = snapshot.directory().under(policy, user);
        sandbox = new Lazy<>(() -> snapshot.sandbox().get().forTenant(user.name()));
        masks = new Masks(database, settings.masked(), user.name(), clock);
        history = new ResultHistory(
                database,
                secrets,
                shared.recentResults(),
                user.name(),
                settings.retention().resultsBytes(),
                clock);
        redactor = new Redactor(secrets, masks);
        journal = new Journal(
                database,
                secrets,
                new JournalPruner(database, settings.retention(), new JobRetention(), user.name(), clock),
                clock);
        snippetIndex = new SnippetIndex(database, sandbox, settings.snippets().folders(), user.name());
        observations =
                new Observations(shared.learner().laneOf(user.name()), database, secrets, directory, settings, user);
        searchHistory = new SearchHistory(shared.learner().laneOf(user.name()), database, secrets, user.name(), clock);
        userSearch = new UserSearch(shared.search(), directory, searchHistory);
        definitions = new Definitions(directory, snippetIndex, userSearch, observations, secrets, limits);
        resolver = new CallResolver(directory, masks, secrets);
        snippetCalls = new SnippetCalls(snippetIndex, masks, shared.validator());
        questions = new QuestionHandler(history, directory, definitions, snippetIndex, snippetCalls);
        recipes = new Recipes(settings.recipes());
        recipeRunner = new RecipeRunner(sandbox, directory, clock);
        replayer = new Replayer(sandbox, directory, resolver, records, questions);
        savings = new Savings(database, shared.traffic(), user);
    }

    /** @param snippetsOf gives any user's snippets under the same snapshot */
    UserScope scope(Function<Identity, SnippetIndex> snippetsOf) {
        Runner runner = runner();
        PlanRunner plans =
                new PlanRunner(runner, new PlanCompiler(sandbox, directory, definitions, shared.validator(), masks));
        ScriptAuthor author = new ScriptAuthor(
                runner, shared.metered(settings.model(), user), definitions, journal, redactor, limits);
        ExposedTools exposed = new ExposedTools(settings.exposure(), directory, secrets);
        SnippetLister lister = new SnippetLister(
                snippetIndex, directory, database, settings.snippets().listTokens());
        SnippetCatalogue snippets = new SnippetCatalogue(snippetIndex, lister, database, user);
        JobQueue queue = shared.jobQueue(settings);
        UserOfferings offerings = new UserOfferings(directory, policy, redactor, new Fetcher(runner));
        AgentRuns agentRuns = new AgentRuns(
                runner,
                new BackgroundRuns(
                        new BackgroundRecords(database, user.name(), clock),
                        shared.localRuns(),
                        runner,
                        () -> shared.holds().apply(snapshot),
                        limits),
                limits.get(Limit.OUTPUT_CHARS));
        ConfiguredServers servers = new ConfiguredServers(
                snapshot.contents().servers(),
                directory,
                new RuleCoverage(settings.policy(), snapshot.contents().servers(), directory),
                shared.statistics(),
                secrets,
                user);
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
                        agentRuns,
                        plans,
                        author,
                        secrets,
                        savings,
                        limits.get(Limit.OUTPUT_CHARS)),
                agentRuns,
                offerings,
                directory,
                new CatalogueReports(directory, definitions, userSearch, secrets),
                servers,
                new UserSecrets(shared.credentials(), directory.sources(), user),
                new UserAccounts(
                        snapshot.contents().servers(),
                        directory.sources().stream().collect(Collectors.toMap(ToolSource::name, Function.identity())),
                        name -> servers.test(List.of(name)),
                        shared.credentials().store(),
                        user),
                new RunReports(database, secrets, new RunList(database, secrets, user)),
                shared.stops(),
                new AuditTrail(database, user),
                new Approvals(database, secrets, user, queue, clock),
                undoer(runner),
                savings,
                snippetIndex,
                snippets,
                snippetCalls,
                snippetChanges(snippets, lister),
                new SnippetReview(database, snippetIndex, secrets, user, clock),
                routineSearch(),
                new UserJobs(database, queue, snippetIndex, new RequestLimits(limits), snippetCalls, secrets, user),
                new TriggerControl(database, settings.queue(), queue, snippetsOf, user, clock));
    }

    private Precedents precedents(SnippetLister lister) {
        SuccessfulRuns runs = new SuccessfulRuns(database, secrets, user.name());
        return new UserPrecedents(
                shared.search(),
                new FittingSnippets(snippetIndex, lister),
                new EarlierScripts(runs, snippetIndex, directory, redactor, limits.get(Limit.OUTPUT_CHARS)));
    }

    private Runner runner() {
        Optional<TypeChecker> typeChecker = settings.typeCheck()
                .map(compiler -> new TypeChecker(
                        compiler,
                        sandbox,
                        directory,
                        shared.options().configuration().home()));
        Optional<Sampler> model = shared.metered(settings.model().filter(ModelSettings::answersServers), user);
        Gate gate = gate();
        SideReads sideReads = new SideReads(gate.policy(), shared.validator(), gate.sender());
        ScriptExecutor executor = new ScriptExecutor(
                sandbox,
                typeChecker,
                gate,
                new StaleCheck(replayer, gate, sideReads, redactor),
                new Forecaster(replayer, gate, sideReads),
                new ShapeHints(replayer),
                new ChangeReader(recipes, recipeRunner, resolver, sideReads),
                questions,
                spec -> shared.clients().during(spec.client(), spec.trace(), model),
                directory,
                limits);
        Run run = new Run(
                executor,
                history,
                new RunAdvice(directory, user),
                new ChainReport(records, directory, redactor, clock),
                redactor,
                shared.options().configuration().hints(),
                listeners(),
                snapshot.notices());
        return new Runner(
                shared.activeRuns(),
                settings.http().concurrentRuns(),
                new RequestLimits(limits),
                new RunStarter(
                        journal,
                        masks,
                        executor,
                        run,
                        shared.activeRuns(),
                        shared.stops(),
                        user,
                        clock,
                        shared.options().timeZone()),
                redactor,
                new Mailbox(shared.messages(), user.name()),
                snapshot.tracing(),
                user,
                shared.options().onReply());
    }

    private Undoer undoer(Runner runner) {
        UndoPlanner planner =
                new UndoPlanner(recipes, recipeRunner, records, undoRecords, resolver, directory, redactor, limits);
        return new Undoer(runner, journal, undoRecords, planner, snapshot.cache(), user);
    }

    private Gate gate() {
        PolicyCheck check = new PolicyCheck(policy, shared.rateLimits());
        CallSender sender = new CallSender(
                directory,
                snapshot.cache(),
                observations,
                shared.statistics(),
                snapshot.tracing(),
                limits,
                user,
                !user.isLocal() || settings.http().auth().isOn());
        SideReads reads = new SideReads(check, shared.validator(), sender);
        return new Gate(
                new Preflight(directory, masks, shared.validator()),
                resolver,
                check,
                records,
                shared.validator(),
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
                        shared.searches(),
                        new SnippetPointers(snippetIndex, redactor),
                        secrets,
                        promotion,
                        user),
                user);
        return List.of(
                savings,
                new SnippetStatistics(database, secrets, user),
                shared.housekeeping(),
                shared.followUps(settings),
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
        ManualPromoter promoter = new ManualPromoter(journal, history, snippetIndex, saver, user);
        return new SnippetChanges(snippets, saver, promoter, database, secrets);
    }
}
