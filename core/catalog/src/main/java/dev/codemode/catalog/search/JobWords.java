package dev.codemode.catalog.search;

import dev.codemode.catalog.internal.Actions;
import dev.codemode.catalog.internal.Stems;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
            tool tools one ones two three four five six seven eight nine ten""".split(" ", -1));

    /** The first of each group stands for the others. */
    private static final Map<String, String> SYNONYMS = Stream.of(
                    "count many number tally",
                    "total sum",
                    "not no non without never except",
                    "above over more greater",
                    "below under less fewer",
                    "average mean",
                    "distinct unique")
            .map(group -> List.of(group.split(" ", -1)))
            .flatMap(group -> group.stream().map(word -> Map.entry(word, group.getFirst())))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    /** One of these makes a job another, however much else is the same. */
    static final Set<String> QUALIFIERS = of("not above below average median minimum maximum distinct before after");

    private JobWords() {}

    static Set<String> of(String text) {
        Set<String> stems = new HashSet<>();
        for (String word : meaningful(text)) {
            String common = SYNONYMS.getOrDefault(word, Actions.commonForm(word));
            stems.addAll(common.equals(NOT) ? Set.of(NOT) : Stems.of(common));
        }
        return stems;
    }

    /** The words that have a capital without opening the text. They name things, as a job's arguments do. */
    static Set<String> namesIn(String text) {
        List<String> words =
                BREAK.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
        List<String> names = words.stream()
                .skip(1)
                .filter(word -> word.matches("\\p{Lu}\\p{Ll}+"))
                .toList();
        // Where most words have one, it is the style of a heading or of an identifier.
        return names.size() * 2 > words.size() ? Set.of() : of(String.join(" ", names));
    }

    /** For each word, the start that its other forms share. Text without spaces gives its pairs of characters. */
    static List<String> fragments(String text) {
        return meaningful(text).stream()
                .flatMap(word -> Stems.of(word).stream().map(stem -> sharedPart(word, stem)))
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
