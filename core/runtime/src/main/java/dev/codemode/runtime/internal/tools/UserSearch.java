package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.internal.SearchHints;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The search as one user has it: it knows what the servers say of themselves, and learns from that user's scripts. */
public record UserSearch(ToolSearch search, ToolDirectory directory, SearchHistory history) {
    private static final System.Logger LOG = System.getLogger(UserSearch.class.getName());

    /** With fewer, an agent may never search, and the model's memory would be spent for nothing. */
    private static final int MANY_TOOLS = 300;

    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** For someone who is about to write a script, so what they then call is learned. */
    List<NamedTool> search(List<NamedTool> tools, String query, int limit) throws InterruptedException {
        List<NamedTool> hits = browse(tools, query, Math.max(limit, SearchHistory.KEPT_HITS));
        history.noteSearch(query, hits);
        return hits.stream().limit(limit).toList();
    }

    /** Teaches nothing. */
    List<NamedTool> browse(List<NamedTool> tools, String query, int limit) throws InterruptedException {
        return search.search(tools, query, limit, new SearchHints(instructions(tools), usesAfter(query)));
    }

    /** Prepares in the background, if there are so many tools that an agent is bound to search. Starts no server. */
    public void anticipate() {
        Thread.startVirtualThread(() -> {
            try {
                List<NamedTool> tools = directory.visibleIfAsked(PATIENCE).tools();
                if (tools.size() >= MANY_TOOLS) {
                    prepare(tools);
                }
            } catch (StoreException | InterruptedException e) {
                LOG.log(DEBUG, "cannot prepare the search: {0}", e.getMessage());
            }
        });
    }

    /** Gets ready for a query that is likely to come. */
    void prepare(List<NamedTool> tools) {
        search.prepare(tools, instructions(tools));
    }

    boolean awaitVectors(List<NamedTool> tools, ToolSearch.Progress progress) throws InterruptedException {
        return search.awaitVectors(tools, instructions(tools), progress);
    }

    private Map<ServerName, String> instructions(List<NamedTool> tools) {
        Map<ServerName, String> instructions = new HashMap<>();
        tools.stream()
                .map(NamedTool::server)
                .distinct()
                .filter(directory.names()::contains)
                .forEach(name -> directory
                        .lastSeen(name)
                        .ifPresent(server -> instructions.put(name, firstLine(server.instructions()))));
        return instructions;
    }

    /** That says what a server is for. The rest says how to use it, and is alike for all APIs. */
    private static String firstLine(String instructions) {
        return instructions
                .strip()
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
    }

    private Map<String, Double> usesAfter(String query) throws InterruptedException {
        try {
            return history.usesAfter(query);
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot read earlier searches: {0}", e.getMessage());
            return Map.of();
        }
    }
}
