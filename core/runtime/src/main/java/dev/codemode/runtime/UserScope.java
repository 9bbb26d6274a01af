package dev.codemode.runtime;

/** Where one user's requests enter, under one snapshot. Only the public types and this package know it. */
record UserScope(
        Runner runner,
        PlanRunner plans,
        ScriptAuthor author,
        AgentToolList agentTools,
        AgentDispatcher agentCalls,
        ToolDirectory directory,
        CatalogueReports catalogue,
        ConfiguredServers servers,
        RunReports runs,
        Approvals approvals,
        Savings savings,
        SnippetIndex snippetIndex,
        SnippetCatalogue snippets,
        SnippetChanges snippetChanges,
        SnippetReview review,
        UserJobs jobs,
        TriggerControl triggers) {}
