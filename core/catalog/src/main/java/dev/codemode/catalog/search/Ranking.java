package dev.codemode.catalog.search;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.Effect;
import dev.codemode.catalog.internal.Stems;
import dev.codemode.catalog.internal.Steps;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Orders tools for a query. The tool that is nearest in meaning gets 1 for that, and the weights are relative to it.
 *
 * @param uses by a tool's exact path, how often it was called after like queries
 */
record Ranking(List<NamedTool> tools, Corpus corpus, Optional<Meanings> meanings, Map<String, Double> uses) {
    private static final int MAX_QUERY_CHARS = 2000;

    private static final double WEIGHT_OF_WORDS = 0.3;

    /** The model knows English only, so for a query in another script the words count for more. */
    private static final double WEIGHT_OF_WORDS_IF_FOREIGN = 2.3;

    /** It puts "Create an issue" before "Create an issue comment", which has the same words and more. */
    private static final double WEIGHT_OF_AGREEMENT = 0.8;

    /** A step is ranked for the whole task too, which may say what it is about. */
    private static final double WEIGHT_OF_TASK = 0.3;

    /** Use draws a tool's score towards this multiple of the best one, however far behind it was. */
    private static final double MOST_BY_USE = 1.3;

    /** So many uses take it half of the way. One is thus enough to be among the first, and not always to be first. */
    private static final double USES_FOR_HALF = 0.4;

    /** For a tool that only reads if the query asks for a change, and the other way round. */
    private static final double FACTOR_IF_CONTRARY = 0.85;

    private static final double FACTOR_IF_DEPRECATED = 0.9;

    /** If no tool is this similar to the query, only those match that share a word with it. */
    private static final double UNRELATED = 0.12;

    /** The same for a query that is mostly not words. Misspelt and rare words reach it. */
    private static final double UNRELATED_IF_GIBBERISH = 0.45;

    /** Of the best similarity, the share that a tool needs if it has none of the query's words. */
    private static final double LEAST_MEANING = 0.4;

    List<NamedTool> best(String fullQuery, int limit) {
        String whole = fullQuery.strip();
        String query = whole.substring(0, Math.min(whole.length(), MAX_QUERY_CHARS));
        int[] exactness = corpus.exactness(tools, whole);
        double[] scores = scores(Steps.bare(query));
        Set<Integer> best = new LinkedHashSet<>(IntStream.range(0, tools.size())
                .filter(i -> exactness[i] > 0)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> -exactness[i]).thenComparing(byScore(withUse(scores))))
                .toList());
        List<String> steps = Steps.of(query);
        List<List<Integer>> rankings = steps.size() == 1
                ? List.of(ranked(scores, limit))
                : steps.stream()
                        .map(step -> ranked(scoresOfStep(step, scores), limit))
                        .toList();
        // In turns, so that no step's near misses crowd out the tool for another.
        for (int turn = 0; turn < Math.min(limit, tools.size()) && best.size() < limit; turn++) {
            for (List<Integer> ranking : rankings) {
                ranking.stream().filter(i -> !best.contains(i)).findFirst().ifPresent(best::add);
            }
        }
        return best.stream().limit(limit).map(tools::get).toList();
    }

    private double[] scoresOfStep(String step, double[] ofTask) {
        double[] scores = scores(step);
        Arrays.setAll(scores, i -> scores[i] + WEIGHT_OF_TASK * (ofTask[i] - scores[i]));
        return scores;
    }

    /** For each tool, 0 if it is no match. */
    private double[] scores(String query) {
        WordIndex.Matches words = corpus.words().match(query);
        Optional<double[]> similarities = meanings.flatMap(known -> known.similarities(query));
        double[] byWords = scaled(words.scores());
        double[] cosines = similarities.orElseGet(() -> new double[tools.size()]);
        double[] byMeaning = scaled(cosines);
        double weight = similarities.isEmpty()
                ? 1
                : SentenceModel.canRead(query) ? WEIGHT_OF_WORDS : WEIGHT_OF_WORDS_IF_FOREIGN;
        boolean meansSomething = max(cosines) >= (isGibberish(query) ? UNRELATED_IF_GIBBERISH : UNRELATED);
        Effect wanted = Effect.of(Synonyms.formal(query));
        double[] scores = new double[tools.size()];
        for (int i = 0; i < scores.length; i++) {
            if (byWords[i] > 0 || (meansSomething && byMeaning[i] >= LEAST_MEANING)) {
                double score = byMeaning[i] + weight * byWords[i] + WEIGHT_OF_AGREEMENT * words.agreement()[i];
                boolean isContrary = wanted.isContraryTo(corpus.effect(tools.get(i), i));
                scores[i] = score
                        * (isContrary ? FACTOR_IF_CONTRARY : 1)
                        * (corpus.isDeprecated(i) ? FACTOR_IF_DEPRECATED : 1);
            }
        }
        return scores;
    }

    /** Whether no more than half of its words are known to the model or the catalogue. */
    private boolean isGibberish(String query) {
        return Stems.words(query).stream()
                        .filter(word -> !Stems.isFiller(word) && word.chars().noneMatch(Character::isDigit))
                        .mapToInt(word -> isKnown(word) ? 1 : -1)
                        .sum()
                <= 0;
    }

    private boolean isKnown(String word) {
        return corpus.words().has(word)
                || meanings.filter(known -> known.knows(word.toLowerCase(Locale.ROOT)))
                        .isPresent();
    }

    private List<Integer> ranked(double[] plain, int limit) {
        double[] scores = withUse(plain);
        // Sorting numbers first spares sorting thousands of tools.
        double[] sorted = scores.clone();
        Arrays.sort(sorted);
        double least = sorted[Math.clamp((long) sorted.length - limit, 0, sorted.length - 1)];
        return IntStream.range(0, scores.length)
                .filter(i -> scores[i] > 0 && scores[i] >= least)
                .boxed()
                .sorted(byScore(scores))
                .toList();
    }

    private double[] withUse(double[] plain) {
        double[] scores = plain.clone();
        double most = MOST_BY_USE * max(plain);
        for (int i = 0; i < scores.length && !uses.isEmpty(); i++) {
            double count = uses.getOrDefault(tools.get(i).exactPath(), 0.0);
            scores[i] += scores[i] > 0 ? (most - scores[i]) * count / (count + USES_FOR_HALF) : 0;
        }
        return scores;
    }

    private Comparator<Integer> byScore(double[] scores) {
        return Comparator.<Integer>comparingDouble(i -> -scores[i])
                .thenComparing(i -> tools.get(i).path());
    }

    private static double max(double[] scores) {
        return Arrays.stream(scores).max().orElse(0);
    }

    /** Relative to the best, so that the two kinds of score can be added. */
    private static double[] scaled(double[] scores) {
        double best = max(scores);
        return Arrays.stream(scores)
                .map(score -> best > 0 ? Math.max(0, score) / best : 0)
                .toArray();
    }
}
