package dev.codemode.runtime.internal.gateway;

import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.agent.ModelTraffic;
import dev.codemode.runtime.internal.background.LocalRuns;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.runtime.internal.calls.Clients;
import dev.codemode.runtime.internal.calls.MeteredModel;
import dev.codemode.runtime.internal.calls.RateLimits;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.credentials.CredentialSupply;
import dev.codemode.runtime.internal.jobs.FollowUps;
import dev.codemode.runtime.internal.jobs.JobQueue;
import dev.codemode.runtime.internal.jobs.JobSignal;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.StopRequests;
import dev.codemode.runtime.internal.run.ActiveRuns;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.ModelSettings;
import dev.codemode.runtime.internal.settings.Settings;
import dev.codemode.runtime.internal.snippets.BackgroundSearches;
import dev.codemode.runtime.internal.storage.Messages;
import dev.codemode.runtime.internal.tools.CallStatistics;
import dev.codemode.runtime.internal.tools.Learner;
import dev.codemode.store.Database;
import java.util.Optional;
import java.util.function.Function;

/**
 * The parts that last as long as the gateway, and that all users share. Only the wiring classes see them together.
 *
 * @param holds keeps a snapshot open for work that outlasts its request, and returns what lets go of it
 */
record SharedParts(
        GatewayOptions options,
        Secrets secrets,
        Clients clients,
        Database database,
        ActiveRuns activeRuns,
        ArgumentValidator validator,
        BackgroundSearches searches,
        ToolSearch search,
        Learner learner,
        CallStatistics statistics,
        ModelTraffic traffic,
        StopRequests stops,
        RateLimits rateLimits,
        JobSignal jobSignal,
        LocalRuns localRuns,
        ResultHistory.Recent recentResults,
        Messages messages,
        CredentialSupply credentials,
        Housekeeping housekeeping,
        Function<Snapshot, Runnable> holds) {

    JobQueue jobQueue(Settings settings) {
        return new JobQueue(
                database,
                secrets,
                settings.queue().maxQueued(),
                settings.retention().journalAge(),
                jobSignal,
                options.clock());
    }

    FollowUps followUps(Settings settings) {
        return new FollowUps(jobQueue(settings), settings.queue().triggers());
    }

    Optional<Sampler> metered(Optional<ModelSettings> model, Identity user) {
        return model.map(configured -> new MeteredModel(configured, rateLimits, user));
    }
}
