package dev.codemode.catalog.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a task such as "create an invoice, finalize it and send it" into steps that each need a tool. */
public final class Steps {
    private static final int MAX_STEPS = 6;
    private static final int MAX_CHARS = 1000;

    private static final Pattern JOINT =
            Pattern.compile("(?i)(?:[,;\\n]\\s*|\\.\\s+|\\s*->\\s*|\\b(?:and|then|also|finally|after that)\\b\\s*)++");
    private static final Pattern PREAMBLE =
            Pattern.compile("(?i)^(?:\\s*(?:please|first|(?:can|could) you|i (?:want|need) to|\\d[.)]),?\\s)*+\\s*");
    private static final Pattern PRONOUN = Pattern.compile("(?i)\\b(?:it|them|their|each$)\\b");
    private static final Pattern AFTER_OBJECT =
            Pattern.compile("(?i)\\s(?:of|in|on|to|for|by|with|from|that|which)\\s.*", Pattern.DOTALL);
    private static final Set<String> ARTICLES = Set.of("a", "an");

    private Steps() {}

    /** The query alone, unless it is a series of commands. Each step can be understood without the others. */
    public static List<String> of(String query) {
        if (query.length() > MAX_CHARS) {
            return List.of(query);
        }
        List<String> steps = new ArrayList<>();
        String object = "";
        for (String clause : JOINT.split(PREAMBLE.matcher(query).replaceFirst(""), -1)) {
            String part = PREAMBLE.matcher(clause).replaceFirst("").strip();
            String first = firstWord(part);
            if (Verb.of(first) != Verb.NONE) {
                Matcher pronoun = PRONOUN.matcher(part);
                if (pronoun.find() && !object.isEmpty()) {
                    String noun = pronoun.group().equalsIgnoreCase("their") ? object + "'s" : object;
                    steps.add(pronoun.replaceFirst(Matcher.quoteReplacement(noun)));
                } else {
                    steps.add(part);
                    object = objectOf(part);
                }
            } else if (steps.isEmpty()) {
                return List.of(query);
            } else if (ARTICLES.contains(first)) {
                steps.add(firstWord(steps.getLast()) + " " + part);
            } else if (!part.isEmpty()) {
                steps.add(steps.removeLast() + " and " + part);
            }
        }
        return steps.size() < 2 || steps.size() > MAX_STEPS ? List.of(query) : steps;
    }

    /** Without a "please" or a "can you" before its verb. Anything but a command is left as it is. */
    public static String bare(String step) {
        String command = PREAMBLE.matcher(step).replaceFirst("");
        return Verb.of(firstWord(command)) == Verb.NONE ? step : command;
    }

    /** What follows the verb, up to a preposition. */
    private static String objectOf(String step) {
        return AFTER_OBJECT.matcher(step.substring(step.indexOf(' ') + 1)).replaceFirst("");
    }

    private static String firstWord(String text) {
        List<String> words = Verb.wordsOf(text);
        return words.isEmpty() ? "" : words.getFirst();
    }
}
