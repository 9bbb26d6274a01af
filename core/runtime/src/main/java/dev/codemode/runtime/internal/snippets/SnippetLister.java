package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.store.Database;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Chooses the snippets that are offered as tools: those that can be expected to work, the most proven first. */
public final class SnippetLister {
    /** The keys and punctuation around a tool's name, description and schema. */
    private static final int TOKENS_PER_TOOL = 14;

    /** A listing, which stands for as long as the edition and the tools of the servers that it needs do. */
    private record Choice(List<ServerName> needed, List<Server> servers, SnippetListing listing) {}

    private final SnippetIndex snippetIndex;
    private final ToolDirectory directory;
    private final Database database;
    private final int listTokens;
    private volatile Optional<Choice> latest = Optional.empty();

    /** The listed snippets may take that many tokens of a model's context together. */
    public SnippetLister(SnippetIndex snippetIndex, ToolDirectory directory, Database database, int listTokens) {
        this.snippetIndex = snippetIndex;
        this.directory = directory;
        this.database = database;
        this.listTokens = listTokens;
    }

    /** May wait briefly for the servers that the snippets use. */
    public SnippetListing list() throws InterruptedException {
        SnippetContents snippets = snippetIndex.contents();
        Optional<Choice> earlier =
                latest.filter(choice -> choice.listing().snippets().edition().equals(snippets.edition()));
        List<ServerName> needed = earlier.map(Choice::needed)
                .orElseGet(() -> serversOf(List.copyOf(snippets.entries().values())));
        List<Server> servers = connect(needed);
        SnippetListing listing = earlier.filter(choice -> choice.servers().equals(servers))
                .map(Choice::listing)
                .orElseGet(() -> choose(snippets, servers));
        latest = Optional.of(new Choice(needed, servers, listing));
        return new SnippetListing(snippets, listing.listed(), listing.reasons());
    }

    private SnippetListing choose(SnippetContents snippets, List<Server> servers) {
        List<SnippetEntry> newestFirst =
                List.copyOf(snippets.entries().values()).reversed();
        SnippetHealth health = new SnippetHealth(database, snippetIndex.owner(), directory, snippets, servers);
        Map<String, String> reasons = new HashMap<>();
        List<SnippetEntry> ranked = new ArrayList<>();
        for (SnippetEntry entry : newestFirst) {
            health.complaint(entry)
                    .ifPresentOrElse(why -> reasons.put(entry.snippet().key(), why), () -> ranked.add(entry));
        }
        // The newest keeps the first place, or in a full list it would never get the uses that earn one.
        ranked.subList(Math.min(1, ranked.size()), ranked.size())
                .sort(Comparator.comparingInt(entry -> -entry.counts().tier()));
        List<SnippetEntry> listed = new ArrayList<>();
        int tokensLeft = listTokens;
        for (SnippetEntry entry : ranked) {
            int tokens = tokensLeft > TOKENS_PER_TOOL ? tokens(entry) : Integer.MAX_VALUE;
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
    Optional<String> complaint(SnippetContents snippets, SnippetEntry entry) throws InterruptedException {
        return new SnippetHealth(
                        database, snippetIndex.owner(), directory, snippets, connect(serversOf(List.of(entry))))
                .complaint(entry);
    }

    /** Goes by stored lists of tools, so as not to wait for a server. */
    public boolean seemsHealthy(SnippetContents snippets, SnippetEntry entry) throws InterruptedException {
        List<Server> servers = directory
                .visible(serversOf(List.of(entry)), ToolDirectory.BRIEF)
                .servers();
        return new SnippetHealth(database, snippetIndex.owner(), directory, snippets, servers)
                .complaint(entry)
                .isEmpty();
    }

    private List<Server> connect(List<ServerName> servers) throws InterruptedException {
        return directory.visibleLive(servers, ToolDirectory.BRIEF).servers();
    }

    private List<ServerName> serversOf(List<SnippetEntry> entries) {
        return entries.stream()
                .flatMap(entry -> entry.servers(directory))
                .distinct()
                .toList();
    }

    private static int tokens(SnippetEntry entry) {
        return TOKENS_PER_TOOL
                + Text.estimateTokens(entry.snippet().name()
                        + entry.asTool().description()
                        + Json.write(entry.snippet().header().inputSchema()));
    }
}
