package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Ranks earlier runs by how much their words resemble a new one's, so that the few that are replayed are the likely ones. */
public final class RunLikeness {
    private static final int MAX_WORDS = 80;
    private static final int MIN_WORD_CHARS = 3;
    private static final int MAX_WORD_CHARS = 24;

    private RunLikeness() {}

    /** The words of a run's intent and code, joined by spaces. A word of the intent counts apart from one of the code. */
    public static String wordsOf(String intent, String code) {
        return Stream.concat(wordsIn(intent).map(word -> "+" + word), wordsIn(code))
                .limit(MAX_WORDS)
                .collect(joining(" "));
    }

    /** The field names of a result, or else its type. */
    public static String outlineOf(JsonNode result) {
        return result.isArray()
                ? "[" + outlineOf(result.path(0)) + "]"
                : result.getNodeType()
                        + result.propertyNames().stream()
                                .limit(MAX_WORDS)
                                .sorted()
                                .collect(joining(" "));
    }

    /** The most alike first, and otherwise in the order given. A word that few runs have counts for more. */
    public static List<RepetitionLog.Seen> rank(String words, List<RepetitionLog.Seen> earlier) {
        Set<String> own = setOf(words);
        Map<RepetitionLog.Seen, Set<String>> theirs = new HashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        for (RepetitionLog.Seen seen : earlier) {
            theirs.computeIfAbsent(seen, _ -> setOf(seen.words())).forEach(word -> counts.merge(word, 1, Integer::sum));
        }
        Map<RepetitionLog.Seen, Double> scores = new HashMap<>();
        theirs.forEach((seen, set) -> scores.put(
                seen,
                set.stream()
                                .filter(own::contains)
                                .mapToDouble(word -> Math.log1p((double) earlier.size() / counts.getOrDefault(word, 1)))
                                .sum()
                        / Math.sqrt(set.size())));
        return earlier.stream()
                .sorted(Comparator.comparingDouble(seen -> -scores.getOrDefault(seen, 0.0)))
                .toList();
    }

    private static Stream<String> wordsIn(String text) {
        return Words.in(text.replaceAll("(?<=[a-z])(?=[A-Z])", " ")).stream()
                .filter(word -> word.length() >= MIN_WORD_CHARS
                        && word.length() <= MAX_WORD_CHARS
                        && word.chars().allMatch(Character::isLetter));
    }

    private static Set<String> setOf(String words) {
        return new HashSet<>(Arrays.asList(words.split(" ", -1)));
    }
}
