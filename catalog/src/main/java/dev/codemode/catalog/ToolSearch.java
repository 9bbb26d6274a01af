package dev.codemode.catalog;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Ranks tools by the words that they share with a query. Rare words, and words in a tool's name, count for more. */
public final class ToolSearch {
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final int NAME_WEIGHT = 3;

    private ToolSearch() {}

    public static List<NamedTool> search(List<NamedTool> tools, String query, int limit) {
        Set<String> wanted = words(query).collect(toSet());
        List<Match> matches = tools.stream()
                .map(tool -> new Match(tool, weights(tool, wanted)))
                .filter(match -> !match.weights().isEmpty())
                .toList();
        Map<String, Integer> toolsWithWord = new HashMap<>();
        matches.forEach(match -> match.weights().keySet().forEach(word -> toolsWithWord.merge(word, 1, Integer::sum)));
        return matches.stream()
                .sorted(Comparator.<Match>comparingDouble(match -> -match.score(toolsWithWord, tools.size()))
                        .thenComparingInt(match -> match.tool().identifier().length())
                        .thenComparing(match -> match.tool().path()))
                .limit(limit)
                .map(Match::tool)
                .toList();
    }

    private static Map<String, Integer> weights(NamedTool tool, Set<String> wanted) {
        Map<String, Integer> weights = new HashMap<>();
        words(tool.tool().description()).filter(wanted::contains).forEach(word -> weights.put(word, 1));
        words(tool.exactPath()).filter(wanted::contains).forEach(word -> weights.put(word, NAME_WEIGHT));
        return weights;
    }

    private static Stream<String> words(String text) {
        return WORD_BREAK
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .map(word -> singular(word.toLowerCase(Locale.ROOT)));
    }

    private static String singular(String word) {
        if (word.length() > 4 && word.endsWith("ies")) {
            return word.substring(0, word.length() - 3) + "y";
        }
        return word.length() > 3 && word.endsWith("s") ? word.substring(0, word.length() - 1) : word;
    }

    private record Match(NamedTool tool, Map<String, Integer> weights) {
        double score(Map<String, Integer> toolsWithWord, int toolCount) {
            return weights.entrySet().stream()
                    .mapToDouble(word -> word.getValue()
                            * Math.log(1 + (double) toolCount / toolsWithWord.getOrDefault(word.getKey(), 1)))
                    .sum();
        }
    }
}
