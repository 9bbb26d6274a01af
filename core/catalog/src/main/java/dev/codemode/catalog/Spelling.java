package dev.codemode.catalog;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what a misspelt name was meant to be. */
public final class Spelling {
    /** Comparing takes quadratic time, and the names come from scripts. */
    private static final int COMPARED_CHARS = 100;

    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

    private Spelling() {}

    /** The candidate most like the name, if it is close enough to be a slip or a part of it. */
    public static <T> Optional<T> nearest(String name, Collection<T> candidates, Function<T, String> nameOf) {
        String wanted = comparable(name);
        return candidates.stream()
                .filter(candidate -> isNear(wanted, comparable(nameOf.apply(candidate))))
                .min(Comparator.<T>comparingInt(candidate -> distance(wanted, comparable(nameOf.apply(candidate))))
                        .thenComparing(nameOf));
    }

    public static Optional<String> nearest(String name, Collection<String> candidates) {
        return nearest(name, candidates, Function.identity());
    }

    /** Ready to follow a complaint about the name; empty if no candidate is near. */
    public static String suggestion(String name, Collection<String> candidates) {
        return nearest(name, candidates)
                .map(near -> "; did you mean " + near + "?")
                .orElse("");
    }

    /** Whether the one is the other with a letter or two wrong, rather than a different word. */
    public static boolean isSlip(String name, String meant) {
        return distance(comparable(name), comparable(meant)) <= (meant.length() < 8 ? 1 : 2);
    }

    /** The candidate that has the most of the name's words, if any has one. */
    public static <T> Optional<T> sharingWords(String name, Collection<T> candidates, Function<T, String> nameOf) {
        Set<String> wanted = words(name).collect(Collectors.toSet());
        ToLongFunction<T> shared = candidate ->
                words(nameOf.apply(candidate)).filter(wanted::contains).count();
        return candidates.stream()
                .filter(candidate -> shared.applyAsLong(candidate) > 0)
                .max(Comparator.comparingLong(shared));
    }

    private static Stream<String> words(String name) {
        return WORD_BREAK.splitAsStream(name).map(word -> Identifiers.fold(word).replaceFirst("s$", ""));
    }

    private static String comparable(String name) {
        String folded = Identifiers.fold(name);
        return folded.substring(0, Math.min(folded.length(), COMPARED_CHARS));
    }

    private static boolean isNear(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int longer = Math.max(a.length(), b.length());
        return distance(a, b) <= Math.max(1, longer / 3) || (shorter >= 4 && (a.contains(b) || b.contains(a)));
    }

    /** The number of insertions, deletions, substitutions and swaps of neighbours between the two. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int substitution = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(substitution, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
