package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.store.Database;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses the snippets that are offered as tools: those that can be expected to work, the most proven first.
 *
 * @param listTokens how much of a model's context they may take together
 */
public record SnippetLister(SnippetIndex snippetIndex, ToolDirectory directory, Database database, int listTokens) {
    /** The keys and punctuation around a tool's name, description and schema. */
    private static final int TOKENS_PER_TOOL = 14;

    /** May wait briefly for the servers that the snippets use. */
    public SnippetListing list() throws InterruptedException {
        SnippetIndex.Contents snippets = snippetIndex.contents();
        List<SnippetIndex.Entry> newestFirst =
                List.copyOf(snippets.entries().values()).reversed();
        SnippetHealth health = new SnippetHealth(database, directory, snippets, connect(newestFirst));
        Map<String, String> reasons = new HashMap<>();
        List<SnippetIndex.Entry> ranked = new ArrayList<>();
        for (SnippetIndex.Entry entry : newestFirst) {
            health.complaint(entry)
                    .ifPresentOrElse(why -> reasons.put(entry.snippet().key(), why), () -> ranked.add(entry));
        }
        // The newest keeps the first place, or in a full list it would never get the uses that earn one.
        ranked.subList(Math.min(1, ranked.size()), ranked.size())
                .sort(Comparator.comparingInt(SnippetLister::tier).reversed());
        List<SnippetIndex.Entry> listed = new ArrayList<>();
        int tokensLeft = listTokens;
        for (SnippetIndex.Entry entry : ranked) {
            int tokens = tokens(entry);
            if (tokens <= tokensLeft) {
                listed.add(entry);
                tokensLeft -= tokens;
            } else {
                reasons.put(entry.snippet().key(), "there is no room in the list (snippets.listTokens)");
            }
        }
        listed.sort(Comparator.comparing(entry -> entry.snippet().name()));
        return new SnippetListing(snippets, listed, reasons);
    }

    /** Why one snippet should not be offered, if it should not. */
    Optional<String> complaint(SnippetIndex.Contents snippets, SnippetIndex.Entry entry) throws InterruptedException {
        return new SnippetHealth(database, directory, snippets, connect(List.of(entry))).complaint(entry);
    }

    /** Goes by stored lists of tools, so as not to wait for a server. */
    public boolean seemsHealthy(SnippetIndex.Contents snippets, SnippetIndex.Entry entry) throws InterruptedException {
        List<Server> servers = directory
                .visible(serversOf(List.of(entry)), ToolDirectory.BRIEF)
                .servers();
        return new SnippetHealth(database, directory, snippets, servers)
                .complaint(entry)
                .isEmpty();
    }

    private List<Server> connect(List<SnippetIndex.Entry> entries) throws InterruptedException {
        return directory.visibleLive(serversOf(entries), ToolDirectory.BRIEF).servers();
    }

    private List<ServerName> serversOf(List<SnippetIndex.Entry> entries) {
        return entries.stream()
                .flatMap(entry -> entry.servers(directory))
                .distinct()
                .toList();
    }

    /** Rises at 1, 4, 16… successes. Any finer, and the list would change, and spoil prompt caches, all the time. */
    private static int tier(SnippetIndex.Entry entry) {
        int successes = entry.counts().runs() - entry.counts().failures();
        return (Integer.SIZE - Integer.numberOfLeadingZeros(successes) + 1) / 2;
    }

    private static int tokens(SnippetIndex.Entry entry) {
        return TOKENS_PER_TOOL
                + Text.estimateTokens(entry.snippet().name()
                        + entry.asTool().description()
                        + Json.write(entry.snippet().header().inputSchema()));
    }
}
