package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds and replaces whole words in text. */
public final class Words {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\p{L}\\p{N}]+");

    /** A date, a decimal or a hyphenated id is one value, so it is one token. */
    private static final Pattern TOKEN =
            Pattern.compile("(?s)[\\p{L}\\p{N}_]++(?:(?:-|(?<=\\d)[.:](?=\\d))[\\p{L}\\p{N}_]++){0,20}|.");

    private Words() {}

    /** The runs of letters and digits, in lower case. */
    public static Set<String> in(String text) {
        return PLAIN_WORD
                .matcher(text)
                .results()
                .map(word -> lowerCase(word.group()))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The whole text, cut into words and single other characters. */
    static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }

    static boolean isWord(String token) {
        return PLAIN_WORD.matcher(token).find();
    }

    static long count(String text) {
        return tokens(text).stream().filter(Words::isWord).count();
    }

    /** Whether the part is in the text, other than within a longer word or number. */
    static boolean occurs(String part, String text) {
        return !part.isEmpty()
                && text.contains(part)
                && Pattern.compile(alone(part)).matcher(text).find();
    }

    /** Replaces all the parts in one pass, the longest first, so that no replacement is itself replaced. */
    static String replace(String text, Map<String, String> replacements) {
        String parts = replacements.keySet().stream()
                .filter(part -> !part.isEmpty())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Words::alone)
                .collect(joining("|"));
        return parts.isEmpty()
                ? text
                : Pattern.compile(parts)
                        .matcher(text)
                        .replaceAll(found ->
                                Matcher.quoteReplacement(replacements.getOrDefault(found.group(), found.group())));
    }

    /** A regular expression for the part, where it is not within a longer word or number. */
    static String alone(String part) {
        return edge(part.charAt(0), "(?<![\\p{L}\\p{N}])", "(?<!\\d\\.)")
                + Pattern.quote(part)
                + edge(part.charAt(part.length() - 1), "(?![\\p{L}\\p{N}])", "(?!\\.\\d)");
    }

    static String lowerCase(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    private static String edge(char end, String notInWord, String notInDecimal) {
        return (Character.isLetterOrDigit(end) ? notInWord : "") + (Character.isDigit(end) ? notInDecimal : "");
    }
}
