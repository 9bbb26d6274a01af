package dev.codemode.catalog.search;

import dev.codemode.catalog.internal.Actions;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reduces the description of a job to the stems of the words that tell it from other jobs. */
final class JobWords {
    /** Stands for every word of denial. */
    static final String NOT = "not";

    private static final Pattern BREAK = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

    /** Ids and amounts are a job's arguments. */
    private static final Pattern VALUE = Pattern.compile(".*\\d.*|[a-z]?");

    private static final Set<String> FILLERS = Set.of("""
            get list show fetch find read retrieve return look lookup up give display report compute calculate me my \
            our we you your his her its them those all any each every per some several given specific specified \
            certain from across have has had do does can how what which who whose want need please using via about \
            tool tools""".split(" ", -1));
    private static final Map<String, String> SYNONYMS = Map.of(
            "many", "count", "number", "count", "tally", "count", "sum", "total", "no", NOT, "without", NOT, "never",
            NOT, "except", NOT, "non", NOT);

    private JobWords() {}

    static Set<String> of(String text) {
        Set<String> stems = new HashSet<>();
        for (String word : meaningful(text)) {
            String common = SYNONYMS.getOrDefault(word, Actions.commonForm(word));
            stems.addAll(common.equals(NOT) ? Set.of(NOT) : WordIndex.words(common));
        }
        return stems;
    }

    /** For each word, the start that its other forms share. Text without spaces gives its pairs of characters. */
    static List<String> fragments(String text) {
        return meaningful(text).stream()
                .flatMap(word -> WordIndex.words(word).stream().map(stem -> sharedPart(word, stem)))
                .distinct()
                .toList();
    }

    /** A stem may end in another letter than its word does, or have lost an accent. */
    private static String sharedPart(String word, String stem) {
        return Stream.of(stem.replaceFirst("i$", ""), stem.substring(0, stem.length() - 1))
                .filter(part -> part.length() > 1 && word.contains(part))
                .findFirst()
                .orElse(word);
    }

    private static List<String> meaningful(String text) {
        return BREAK.splitAsStream(text)
                .map(word -> word.toLowerCase(Locale.ROOT))
                .filter(word -> !FILLERS.contains(word) && !VALUE.matcher(word).matches())
                .toList();
    }
}
