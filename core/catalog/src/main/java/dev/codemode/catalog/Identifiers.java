package dev.codemode.catalog;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Turns upstream names into JavaScript identifiers. */
public final class Identifiers {
    private static final Set<String> RESERVED_WORDS = Set.of("""
            arguments await break case catch class const continue debugger default delete do else enum eval export \
            extends false finally for function if implements import in instanceof interface let new null package \
            private protected public return static super switch this throw true try typeof var void while with \
            yield""".split(" ", -1));

    private Identifiers() {}

    /**
     * Gives each name an identifier of its own. A name that is already one keeps it, and the order of the names makes
     * no difference.
     */
    public static Map<String, String> allocate(Collection<String> names) {
        Map<String, String> identifiers = new HashMap<>();
        Set<String> taken = new HashSet<>(names);
        for (String name : new TreeSet<>(names)) {
            String clean = clean(name);
            identifiers.put(name, clean.equals(name) ? name : claim(clean, taken));
        }
        return identifiers;
    }

    /** Adds the identifier to those taken, with a number after it if it is among them already. */
    public static String claim(String identifier, Set<String> taken) {
        String candidate = identifier;
        for (int number = 2; !taken.add(candidate); number++) {
            candidate = identifier + "_" + number;
        }
        return candidate;
    }

    /** The nearest valid identifier. */
    public static String clean(String name) {
        StringBuilder clean = new StringBuilder();
        name.chars().forEach(unit -> clean.append(isIdentifierPart(unit) ? (char) unit : '_'));
        if (clean.isEmpty() || Character.isDigit(clean.charAt(0))) {
            clean.insert(0, '_');
        }
        return RESERVED_WORDS.contains(clean.toString()) ? clean + "_" : clean.toString();
    }

    /** Whether the name can stand after a dot or as a bare key, where reserved words are allowed. */
    public static boolean isPropertyName(String name) {
        return RESERVED_WORDS.contains(name) || clean(name).equals(name);
    }

    /** The name without case and punctuation, so that {@code listIssues} and {@code list-issues} are the same. */
    public static String fold(String name) {
        StringBuilder folded = new StringBuilder();
        name.codePoints().filter(Character::isLetterOrDigit).forEach(folded::appendCodePoint);
        return folded.toString().toLowerCase(Locale.ROOT);
    }

    private static boolean isIdentifierPart(int unit) {
        return unit == '_'
                || unit == '$'
                || (unit >= '0' && unit <= '9')
                || (Character.isLetter(unit) && Character.isUnicodeIdentifierStart(unit) && unit != '\u2e2f');
    }
}
