package dev.codemode.runtime.internal.gateway;

import dev.codemode.runtime.internal.agent.AgentDispatcher;
import dev.codemode.runtime.internal.agent.AgentRuns;
import dev.codemode.runtime.internal.agent.AgentToolList;
import dev.codemode.runtime.internal.agent.Savings;
import dev.codemode.runtime.internal.credentials.UserAccounts;
import dev.codemode.runtime.internal.credentials.UserSecrets;
import dev.codemode.runtime.internal.jobs.TriggerControl;
import dev.codemode.runtime.internal.jobs.UserJobs;
import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.journal.StopRequests;
import dev.codemode.runtime.internal.journal.reports.AuditTrail;
import dev.codemode.runtime.internal.journal.reports.RunReports;
import dev.codemode.runtime.internal.offerings.UserOfferings;
import dev.codemode.runtime.internal.plans.PlanRunner;
import dev.codemode.runtime.internal.plans.ScriptAuthor;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.run.SnippetCalls;
import dev.codemode.runtime.internal.snippets.RoutineSearch;
import dev.codemode.runtime.internal.snippets.SnippetCatalogue;
import dev.codemode.runtime.internal.snippets.SnippetChanges;
import dev.codemode.runtime.internal.snippets.SnippetReview;
import dev.codemode.runtime.internal.tools.CatalogueReports;
import dev.codemode.runtime.internal.tools.ConfiguredServers;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.undo.Undoer;

/** Where one user's requests enter, under one snapshot. Only the public types and this package know it. */
public record UserScope(
        Runner runner,
        PlanRunner plans,
        ScriptAuthor author,
        AgentToolList agentTools,
        AgentDispatcher agentCalls,
        AgentRuns agentRuns,
        UserOfferings offerings,
        ToolDirectory directory,
        CatalogueReports catalogue,
        ConfiguredServers servers,
        UserSecrets secrets,
        UserAccounts accounts,
        RunReports runs,
        StopRequests stops,
        AuditTrail audit,
        Approvals approvals,
        Undoer undoer,
        Savings savings,
        SnippetIndex snippetIndex,
        SnippetCatalogue snippets,
        SnippetCalls snippetCalls,
        SnippetChanges snippetChanges,
        SnippetReview review,
        RoutineSearch routines,
        UserJobs jobs,
        TriggerControl triggers) {}
