package dev.codemode.runtime.internal.agent;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.search.JobQuery;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.store.StoreException;
import java.util.List;
import java.util.Optional;

/** A snippet that does the job, or else one of the user's scripts to start from. */
public record UserPrecedents(ToolSearch search, FittingSnippets snippets, EarlierScripts scripts)
        implements Precedents {
    private static final System.Logger LOG = System.getLogger(UserPrecedents.class.getName());

    @Override
    public Optional<Lead> find(String query, List<NamedTool> hits, List<NamedTool> visible)
            throws InterruptedException {
        JobQuery job = search.asJob(query);
        try {
            return snippets.find(job, hits).or(() -> scripts.find(job, visible));
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot look for an earlier script: {0}", e.getMessage());
            return Optional.empty();
        }
    }
}
