package dev.codemode.catalog.search;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Ranks tools for a query, by their words and by their meaning. Meaning needs a vector for each tool; until those
 * are computed, or where the model cannot load, words alone decide. Nothing loads before it is needed.
 */
public final class ToolSearch implements AutoCloseable {
    private static final double WEIGHT_OF_MEANING = 0.7;

    /** The model knows English only, so for a query in another script the words count for more. */
    private static final double WEIGHT_OF_MEANING_IF_FOREIGN = 0.3;

    /** Below this similarity, a tool that shares no word with the query is not a match at all. */
    private static final double UNRELATED = 0.12;

    private static final int KEPT_CORPORA = 4;
    private static final int MAX_QUERY_CHARS = 2000;

    public interface Progress {
        void report(int done, int total);
    }

    private record Corpus(List<NamedTool> tools, WordIndex words, List<Vectors.Passage> passages) {}

    private final Vectors vectors;
    private final Deque<Corpus> corpora = new ArrayDeque<>();

    public ToolSearch(VectorStore store) {
        this.vectors = new Vectors(store);
    }

    /** By words alone, which loads no model. */
    public static List<NamedTool> byWords(List<NamedTool> tools, String query, int limit) {
        return best(tools, query, scaled(new WordIndex(tools).scores(query)), limit);
    }

    /** Starts computing the tools' vectors in the background. */
    public void prepare(List<NamedTool> tools) {
        vectors.request(corpusOf(tools).passages());
    }

    /** Returns false if the model cannot be loaded here. */
    public boolean awaitVectors(List<NamedTool> tools, Progress progress) throws InterruptedException {
        return vectors.await(corpusOf(tools).passages(), progress);
    }

    public List<NamedTool> search(List<NamedTool> tools, String fullQuery, int limit) {
        if (tools.isEmpty() || fullQuery.isBlank()) {
            return List.of();
        }
        String query = fullQuery.substring(0, Math.min(fullQuery.length(), MAX_QUERY_CHARS));
        Corpus corpus = corpusOf(tools);
        double[] scores = scaled(corpus.words().scores(query));
        Optional<double[]> similarities = vectors.similarities(query, corpus.passages());
        if (similarities.isPresent()) {
            double weight = isMostlyLatin(query) ? WEIGHT_OF_MEANING : WEIGHT_OF_MEANING_IF_FOREIGN;
            double[] meaning = scaled(similarities.get());
            for (int i = 0; i < scores.length; i++) {
                boolean matches = scores[i] > 0 || similarities.get()[i] >= UNRELATED;
                scores[i] = matches ? weight * meaning[i] + (1 - weight) * scores[i] : 0;
            }
        }
        return best(tools, query, scores, limit);
    }

    public JobQuery asJob(String query) {
        return new JobQuery(query, vectors);
    }

    @Override
    public void close() {
        vectors.close();
    }

    /** A query that is a tool's name gets that tool first. */
    private static List<NamedTool> best(List<NamedTool> tools, String query, double[] scores, int limit) {
        String name = Identifiers.fold(query);
        for (int i = 0; i < scores.length; i++) {
            NamedTool tool = tools.get(i);
            if (scores[i] > 0 && !query.strip().contains(" ")) {
                scores[i] += Identifiers.fold(tool.tool().name()).equals(name)
                                || Identifiers.fold(tool.exactPath()).equals(name)
                        ? 1
                        : 0;
            }
        }
        return IntStream.range(0, scores.length)
                .filter(i -> scores[i] > 0)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> -scores[i])
                        .thenComparing(i -> tools.get(i).path()))
                .limit(limit)
                .map(tools::get)
                .toList();
    }

    /** Relative to the best, so that the two kinds of score can be added. */
    private static double[] scaled(double[] scores) {
        double best = Arrays.stream(scores).max().orElse(0);
        return Arrays.stream(scores)
                .map(score -> best > 0 ? Math.max(0, score) / best : 0)
                .toArray();
    }

    static boolean isMostlyLatin(String query) {
        return query.codePoints()
                        .filter(Character::isLetter)
                        .map(letter -> Character.UnicodeScript.of(letter) == Character.UnicodeScript.LATIN ? 1 : -2)
                        .sum()
                >= 0;
    }

    /** Comparing the lists is cheap, since the same tools are the same objects. */
    private synchronized Corpus corpusOf(List<NamedTool> tools) {
        Corpus corpus = corpora.stream()
                .filter(known -> known.tools().equals(tools))
                .findFirst()
                .orElseGet(() -> new Corpus(
                        tools,
                        new WordIndex(tools),
                        tools.stream().map(Vectors.Passage::of).toList()));
        corpora.remove(corpus);
        corpora.addFirst(corpus);
        if (corpora.size() > KEPT_CORPORA) {
            corpora.removeLast();
        }
        return corpus;
    }
}
