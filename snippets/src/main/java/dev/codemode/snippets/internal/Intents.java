package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Words a routine's name and purpose from what the authors of its runs said that they were for. An intent often names
 * the values of its own run, which must not be said of all.
 */
public final class Intents {
    private static final int MAX_CHARS = 140;
    private static final int MAX_NAME_CHARS = 48;

    private static final Set<String> FILLERS =
            Set.of("a", "an", "the", "some", "all", "every", "each", "their", "its", "ones", "given", "s");
    private static final Set<String> LINKS = Set.of(
            "and", "then", "or", "for", "from", "in", "into", "of", "on", "to", "with", "by", "per", "at", "who",
            "that", "above", "below", "over", "under");
    private static final Pattern PARTICULAR = Pattern.compile("""
            (?i).*\\d.*|two|three|four|five|six|seven|eight|nine|ten|(mon|tues|wednes|thurs|fri|satur|sun)day\
            |january|february|march|april|may|june|july|august|september|october|november|december""");
    private static final Pattern REFERENCE = Pattern.compile("\\{[\\w$]+}");
    private static final Pattern WORD = Pattern.compile(REFERENCE + "|[\\p{L}\\p{N}]+");

    /** @param whole false if words had to be left out */
    private record Wording(String text, boolean whole) {
        long references() {
            return REFERENCE.matcher(text).results().count();
        }

        Set<String> words() {
            Set<String> words = Words.in(REFERENCE.matcher(text).replaceAll(""));
            words.removeIf(Intents::isSmallWord);
            return words;
        }
    }

    private final List<Wording> wordings;

    public Intents(Routine routine) {
        List<Wording> all = IntStream.range(0, routine.runs().size())
                .mapToObj(run -> wordingOf(routine, run))
                .filter(wording -> !wording.words().isEmpty())
                .toList()
                .reversed();
        // Intents that share no word are about something else than what the runs share.
        wordings = all.stream()
                .filter(wording -> wording.whole() || wording.words().size() > 1)
                .filter(wording -> all.size() == 1
                        || support(wording, all) > 0
                        || !wording.text().matches("\\p{ASCII}*"))
                .toList();
    }

    /** One line, in which a parameter stands as {@code {name}} where a run's own value stood. */
    public Optional<String> purpose() {
        return wordings.stream()
                .max(Comparator.comparing(Wording::whole)
                        .thenComparingLong(Wording::references)
                        .thenComparingDouble(wording -> support(wording, wordings)))
                .map(Wording::text);
    }

    /** Such as {@code count-orders-by-status}. */
    public Optional<String> name() {
        return wordings.stream()
                .max(Comparator.comparing(Wording::whole)
                        .thenComparing(wording -> wording.references() == 0)
                        .thenComparingDouble(wording -> support(wording, wordings)))
                .map(wording -> nameOf(wording.text()))
                .filter(name -> name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)+"));
    }

    static boolean isSmallWord(String word) {
        return FILLERS.contains(word) || LINKS.contains(word);
    }

    /** A name that is too long ends before its last link that fits, such as "and". */
    private static String nameOf(String text) {
        List<String> words = WORD.matcher(text)
                .results()
                .map(word -> Words.lowerCase(word.group()))
                .filter(word -> !word.startsWith("{") && !FILLERS.contains(word))
                .toList();
        int end = words.size();
        while (String.join("-", words.subList(0, end)).length() > MAX_NAME_CHARS) {
            end--;
        }
        int phraseEnd = end;
        while (phraseEnd > 0 && phraseEnd < words.size() && !LINKS.contains(words.get(phraseEnd))) {
            phraseEnd--;
        }
        return String.join("-", withoutLastLinks(words.subList(0, phraseEnd > 1 ? phraseEnd : end)));
    }

    private static List<String> withoutLastLinks(List<String> words) {
        return words.reversed().stream().dropWhile(LINKS::contains).toList().reversed();
    }

    /** The share of its words that the others have too, added up over them. */
    private static double support(Wording wording, List<Wording> all) {
        Set<String> words = wording.words();
        long shared = all.stream()
                .flatMap(other -> other.words().stream())
                .filter(words::contains)
                .count();
        return (double) shared / words.size() - 1;
    }

    private static Wording wordingOf(Routine routine, int run) {
        JsonNode argument = routine.script().arguments().get(run);
        String intent = routine.runs().get(run).intent().strip();
        String text = withReferences(intent.length() > MAX_CHARS ? shortened(intent) : intent, argument);
        Set<String> ownValues = Words.in(Json.write(argument.valueStream().toList()));
        Set<String> general = generalWords(routine, run);
        String kept = WORD.matcher(text).replaceAll(found -> {
            String word = found.group();
            boolean isOwn = ownValues.contains(Words.lowerCase(word))
                    || PARTICULAR.matcher(word).matches()
                    || (found.start() > 0 && word.matches("\\p{Lu}\\p{Ll}+"));
            return isOwn && !word.startsWith("{") && !general.contains(Words.lowerCase(word))
                    ? ""
                    : Matcher.quoteReplacement(word);
        });
        return kept.equals(text) ? new Wording(text, true) : new Wording(tidied(kept), false);
    }

    /** Those that the other runs' intents have too, or the values of all runs, or the script's strings. */
    private static Set<String> generalWords(Routine routine, int run) {
        Set<String> inIntents = Words.in(routine.runs().get(run).intent());
        routine.runs().forEach(other -> inIntents.retainAll(Words.in(other.intent())));
        Set<String> inValues = Words.in(Json.write(routine.script().arguments().get(run)));
        routine.script().arguments().forEach(other -> inValues.retainAll(Words.in(Json.write(other))));
        Stream<String> inScript = routine.script()
                .slots()
                .valueStream()
                .flatMap(slot -> Scalars.in(slot.path(slot.has("value") ? "value" : "texts")))
                .filter(JsonNode::isString)
                .flatMap(text -> Words.in(text.stringValue()).stream());
        return Stream.of(inIntents.stream(), inValues.stream(), inScript)
                .flatMap(words -> words)
                .collect(toSet());
    }

    private static String withReferences(String intent, JsonNode argument) {
        Map<String, String> references = new HashMap<>();
        argument.forEachEntry((name, value) -> Scalars.in(value)
                .map(Scalars::text)
                .filter(text -> !text.isEmpty() && text.length() <= MAX_CHARS && !FILLERS.contains(text))
                .flatMap(text -> Pattern.compile("(?iu)" + Words.alone(text))
                        .matcher(intent)
                        .results())
                .forEach(found -> references.put(found.group(), "{" + name + "}")));
        return Words.replace(intent, references).replaceAll("(" + REFERENCE + ")((,? and|,|/|-)? ?\\1)+", "$1");
    }

    private static String shortened(String intent) {
        return intent.substring(0, Math.max(0, intent.lastIndexOf(' ', MAX_CHARS)));
    }

    /** Takes out the punctuation and the links that the missing words leave behind. */
    private static String tidied(String text) {
        return String.join(
                " ",
                withoutLastLinks(Pattern.compile("[\\s,]+")
                        .splitAsStream(text)
                        .filter(Words::isWord)
                        .toList()));
    }
}
