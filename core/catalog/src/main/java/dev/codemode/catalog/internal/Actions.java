package dev.codemode.catalog.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The changes that a phrase such as "cancel pending orders" speaks of. Each is a verb, and one verb stands for its
 * synonyms.
 *
 * @param sure those that can hardly be meant as nouns
 * @param possible all, with words such as "orders"
 */
public record Actions(Set<String> sure, Set<String> possible) {
    private static final List<List<String>> SYNONYMS = Stream.of(
                    "delete remove erase purge drop del rm",
                    "create add insert",
                    "update change modify edit set",
                    "write save store persist")
            .map(Verb::wordsOf)
            .toList();

    public static Actions in(String phrase) {
        Set<String> sure = new HashSet<>();
        Set<String> possible = new HashSet<>();
        List<String> words = Verb.wordsOf(phrase);
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            Verb verb = Verb.inSentence(word);
            if (verb.mayWrite()) {
                String action = commonForm(Verb.of(word) == verb ? word : word.substring(0, word.length() - 1));
                possible.add(action);
                boolean opensClause = i == 0 || words.get(i - 1).equals("then");
                // To report something is mostly to return it.
                if ((opensClause || Verb.of(word) == Verb.WRITE) && !action.equals("report")) {
                    sure.add(action);
                }
            }
        }
        return new Actions(sure, possible);
    }

    /** The verb that stands for a word in lower case, or the word itself. */
    public static String commonForm(String word) {
        return SYNONYMS.stream()
                .filter(group -> group.contains(word))
                .map(List::getFirst)
                .findFirst()
                .orElse(word);
    }
}
