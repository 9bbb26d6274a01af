package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which snippets are offered as tools.
 *
 * @param listed by name
 * @param reasons why each of the others is not, by key
 */
record SnippetListing(
        SnippetIndex.Contents snippetIndex, List<SnippetIndex.Entry> listed, Map<String, String> reasons) {
    /** The keys and punctuation around a tool's name, description and schema. */
    private static final int TOKENS_PER_TOOL = 14;

    static SnippetListing of(Services services, Duration patience) throws InterruptedException {
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        List<SnippetIndex.Entry> newestFirst =
                List.copyOf(snippetIndex.entries().values()).reversed();
        SnippetHealth health = new SnippetHealth(services, snippetIndex, newestFirst, patience);
        Map<String, String> reasons = new HashMap<>();
        List<SnippetIndex.Entry> ranked = new ArrayList<>();
        for (SnippetIndex.Entry entry : newestFirst) {
            health.complaint(entry)
                    .ifPresentOrElse(why -> reasons.put(entry.snippet().key(), why), () -> ranked.add(entry));
        }
        // The newest keeps the first place, or in a full list it would never get the uses that earn one.
        ranked.subList(Math.min(1, ranked.size()), ranked.size())
                .sort(Comparator.comparingInt(SnippetListing::tier).reversed());
        List<SnippetIndex.Entry> listed = new ArrayList<>();
        int tokensLeft = services.settings().snippets().listTokens();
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
        return new SnippetListing(snippetIndex, listed, reasons);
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
