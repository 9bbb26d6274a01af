package dev.codemode.typegen;

import java.util.Set;
import java.util.regex.Pattern;

/** Tells the keys that a programmer chose from those that are data, such as ids and people's names. */
final class FieldNames {
    private static final Pattern WELL_FORMED =
            Pattern.compile("[$@_]{0,2}[A-Za-z][A-Za-z_-]{0,38}(\\d{1,3}([A-Z_][A-Za-z_]*)?)?");
    private static final Set<String> COMMON_WORDS = Words.load("field-words.txt");

    private FieldNames() {}

    /** False for what can only be data: a number, a date, an address, a path, a phrase. */
    static boolean couldBeField(String key) {
        return WELL_FORMED.matcher(key).matches();
    }

    /** Whether the key has a word that fields are often named with. */
    static boolean soundsLikeField(String key) {
        return couldBeField(key)
                && !Character.isDigit(key.charAt(key.length() - 1))
                && Words.in(key).stream().anyMatch(FieldNames::isCommon);
    }

    private static boolean isCommon(String word) {
        return COMMON_WORDS.contains(word)
                || COMMON_WORDS.contains(word.replaceFirst("s$", ""))
                || COMMON_WORDS.contains(word.replaceFirst("es$", ""))
                || COMMON_WORDS.contains(word.replaceFirst("ies$", "y"));
    }
}
