package dev.codemode.typegen;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Text;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The English words that identifiers are made of. */
final class Words {
    private static final Pattern BREAK = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");

    private Words() {}

    /** In lower case: {@code orderId} and {@code ORDER_ID} both give "order" and "id". */
    static List<String> in(String identifier) {
        return BREAK.splitAsStream(identifier)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    static Set<String> setOf(String text) {
        return Set.copyOf(List.of(text.strip().split("\\s+", -1)));
    }

    static Set<String> load(String resource) {
        return setOf(Text.resource(Words.class, resource));
    }

    static String singular(String word) {
        if (word.matches(".*(ss|us|is|series|alias)|.{0,2}|news")) {
            return word;
        }
        if (word.matches(".*(ss|sh|ch|x|stat?us|alias)es") && !word.equals("caches")) {
            return word.substring(0, word.length() - 2);
        }
        return word.replaceFirst("ies$", "y").replaceFirst("s$", "");
    }

    static String typeName(List<String> words) {
        return words.stream()
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(joining());
    }
}
