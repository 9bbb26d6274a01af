package dev.codemode.catalog.search;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.internal.SearchHints;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Ranks tools for a query, by their words and by their meaning. Meaning needs a vector for each tool; until those
 * are computed, or where the model cannot load, words alone decide. Nothing loads before it is needed.
 */
public final class ToolSearch implements AutoCloseable {
    private static final int KEPT_CORPORA = 4;

    public interface Progress {
        void report(int done, int total);
    }

    private final Vectors vectors;
    private final Deque<Corpus> corpora = new ArrayDeque<>();
    private volatile long lastUsed = System.nanoTime();

    public ToolSearch(VectorStore store) {
        this.vectors = new Vectors(store);
    }

    /** By words alone, which loads no model. */
    public static List<NamedTool> byWords(List<NamedTool> tools, String query, int limit) {
        return tools.isEmpty() || query.isBlank()
                ? List.of()
                : new Ranking(tools, new Corpus(tools), Optional.empty(), Map.of()).best(query, limit);
    }

    /** Starts loading the model and computing the tools' vectors, in the background. No search waits for that. */
    public void prepare(List<NamedTool> tools) {
        prepare(tools, Map.of());
    }

    /** The same, for searches that are also given what each server says of itself. */
    public void prepare(List<NamedTool> tools, Map<ServerName, String> instructions) {
        Corpus corpus;
        // A query that waits for the corpus must find the model loading, or it would load the model itself.
        synchronized (this) {
            corpus = corpusOf(tools);
            vectors.warmUp();
        }
        vectors.request(Meanings.passages(tools, corpus, instructions));
    }

    /** Returns false if the model cannot be loaded here. */
    public boolean awaitVectors(List<NamedTool> tools, Progress progress) throws InterruptedException {
        return awaitVectors(tools, Map.of(), progress);
    }

    /** The same, for searches that are also given what each server says of itself. */
    public boolean awaitVectors(List<NamedTool> tools, Map<ServerName, String> instructions, Progress progress)
            throws InterruptedException {
        // The servers' vectors are not counted, since progress is told in tools.
        return vectors.await(
                Meanings.passages(tools, corpusOf(tools), instructions),
                (done, total) -> progress.report(Math.max(0, done - (total - tools.size())), tools.size()));
    }

    public List<NamedTool> search(List<NamedTool> tools, String fullQuery, int limit) {
        return search(tools, fullQuery, limit, SearchHints.NONE);
    }

    /** For the gateway, which knows more than the tools. */
    public List<NamedTool> search(List<NamedTool> tools, String query, int limit, SearchHints hints) {
        if (tools.isEmpty() || query.isBlank()) {
            return List.of();
        }
        Corpus corpus = corpusOf(tools);
        return new Ranking(tools, corpus, Meanings.of(vectors, tools, corpus, hints.instructions()), hints.uses())
                .best(query, limit);
    }

    public JobQuery asJob(String query) {
        lastUsed = System.nanoTime();
        return new JobQuery(query, vectors);
    }

    /** Unloads the model and forgets what it can load again, if nothing has been searched for this long. */
    public synchronized void rest(Duration unusedFor) {
        if (System.nanoTime() - lastUsed >= unusedFor.toNanos() && vectors.rest()) {
            corpora.clear();
        }
    }

    @Override
    public void close() {
        vectors.close();
    }

    private synchronized Corpus corpusOf(List<NamedTool> tools) {
        lastUsed = System.nanoTime();
        Corpus corpus =
                corpora.stream().filter(known -> known.adopt(tools)).findFirst().orElseGet(() -> new Corpus(tools));
        corpora.remove(corpus);
        corpora.addFirst(corpus);
        if (corpora.size() > KEPT_CORPORA) {
            corpora.removeLast();
        }
        return corpus;
    }
}
