package dev.codemode.catalog.internal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * Guesses whether a tool only reads. A guess may inform or suggest, and must never decide how a call is treated.
 *
 * <p>Taking a write for a read costs far more than the reverse. So the name or the description has to say that the tool
 * reads, and any sign of writing in them or in the schema outweighs that.
 */
public final class ReadGuess {
    /** What follows is mostly examples, and advice about other tools. */
    private static final int DESCRIPTION_CHARS = 600;

    /** How far into a description its verb is looked for, as in "This tool recursively lists". */
    private static final int OPENING_WORDS = 5;

    private static final Set<String> CONJUNCTIONS = Set.of("and", "or", "then", "n");
    private static final Set<String> REPORTS = Set.of(
            "status",
            "info",
            "information",
            "stats",
            "statistics",
            "details",
            "history",
            "summary",
            "metrics",
            "logs",
            "help",
            "docs",
            "schema",
            "version");

    /** A tag before the sentence, such as "[beta]" or "Notion |". */
    private static final Pattern TAG = Pattern.compile("^\\W*?(\\[[^]]{0,40}]|[\\w ]{1,20}\\|)");

    private static final Pattern SENTENCE_END = Pattern.compile("[.!?](\\s|$)|\\n\\s*\\n|\\n\\s*[-*A-Z]|。");
    private static final Pattern SUBJECT =
            Pattern.compile("(?i)^(use )?(this|the|a) (tool|function)( to| that| will)?|^use this to");

    /** A claim about the tool, and not about a mode that the server may be in. */
    private static final Pattern READ_ONLY = Pattern.compile(
            "(?i)(?<!not |non-|\\bor |\\bin |\\bas )\\b(read[- ]?only|select (query|queries|statement))\\b"
                    + "(?! (mode|or|and|by default|unless))");

    /** Finds what may be a second verb, as in "list, create or close tabs", and the words on either side. */
    private static final Pattern FURTHER_VERB = Pattern.compile(
            "(?:\\b(\\w+) ?)?(?:[,;/&]|\\b(?:and|or|then|also|optionally|automatically|it|will|can)\\b)\\s*(?=(\\w+)(?: (\\w+))?)");

    private static final Set<String> OBJECTS = Set.of("it", "them", "a", "an", "the", "one", "its", "their", "to");

    private static final Pattern SIDE_EFFECT = Pattern.compile("""
            \\b(mark(s|ing)?\\ [\\w\\ ]{0,30}\\bas\\ (read|seen)|marked\\ as\\ (read|seen)\\ (after|once|when)
            |creat(e|es|ed|ing)\\ [\\w\\ ]{0,30}\\bif\\ [\\w\\ ']{0,25}(not|n't|no|none|missing|needed|necessary)
            |(sav(e|es|ed|ing)|writ(e|es|ten|ing))\\ [\\w\\ ]{0,30}\\b(to|in|into|as)\\ [\\w\\ ]{0,20}\\b(file|disk|folder|directory)
            |(is|are|be)\\ (then\\ )?(removed|deleted|consumed|cleared)\\ (from|after|once)
            |cannot\\ be\\ undone|irreversibl[ey])\\b
            |^fetch(es)?\\ [\\w\\ ]{0,40}\\bremotes?\\b
            |^check(s)?\\ (in|out|off|(a\\ |the\\ )?(check)?box)\\b
            """, Pattern.CASE_INSENSITIVE | Pattern.COMMENTS);

    /** Parameters that only a write has a use for, as their words joined by spaces. */
    private static final Pattern WRITE_PARAMETER = Pattern.compile(
            "dry run|confirm|overwrite|idempotency key|(output|out|save|download|dest|destination) (path|file|filename|dir|directory|folder)( path)?"
                    + "|(auto )?(save|delete|remove|clear|create|mark|reset|fix|apply|consume)( .*)?");

    private static final Pattern PLACE_TO_SAVE =
            Pattern.compile("(?i)\\b(path|file|directory|folder)\\b[^,;]{0,40}\\bto (save|write|store)\\b");

    /** Parameters that choose what a tool does. */
    private static final Set<String> SELECTORS = Set.of("action", "operation", "op", "method", "command", "mode");

    /** Parameters that hold a program, which may do anything. */
    private static final Set<String> PROGRAMS = Set.of("sql", "script", "statement", "cypher", "mutation", "cmd");

    private static final Pattern QUERY_LANGUAGE =
            Pattern.compile("(?i)\\b(\\w*sql|cypher|graphql|sparql) (query|statement|queries)");

    private ReadGuess() {}

    /** Whether the tool plainly only reads. Its marks are not looked at: see {@link Tool#isMarked}. */
    public static boolean plainlyReads(Tool tool) {
        List<String> name = Verb.wordsOf(tool.name());
        String description = TAG.matcher(Text.start(tool.description().strip(), DESCRIPTION_CHARS))
                .replaceFirst("")
                .strip();
        String sentence = SENTENCE_END.split(description, 2)[0];
        Verb opening = openingVerb(sentence);
        boolean saysReadOnly = READ_ONLY.matcher(sentence).find() && !opening.mayWrite();
        return saysItReads(name, opening, saysReadOnly)
                && !nameWrites(name, opening)
                && !hasFurtherWrite(sentence, firstVerb(name).reads() || opening == Verb.READ)
                && !SIDE_EFFECT.matcher(description).find()
                && tool.inputSchema()
                        .path("properties")
                        .propertyStream()
                        .noneMatch(parameter -> isForWriting(parameter, firstVerb(name)))
                && (saysReadOnly || !takesProgram(tool, name, sentence));
    }

    private static boolean saysItReads(List<String> name, Verb opening, boolean saysReadOnly) {
        if (name.isEmpty() || opening == Verb.WRITE) {
            return false;
        }
        boolean endsInReport = REPORTS.contains(name.getLast());
        return switch (firstVerb(name)) {
            case READ -> opening != Verb.WRITE_OR_NOUN;
            case MOSTLY_READ ->
                opening.reads()
                        || saysReadOnly
                        || (opening == Verb.NONE
                                && name.size() > 1
                                && name.getFirst().equals("fetch"));
            case NONE -> opening.reads() || saysReadOnly || (opening == Verb.NONE && endsInReport);
            case WRITE_OR_NOUN -> opening == Verb.READ || (opening.reads() && endsInReport);
            case VAGUE -> saysReadOnly;
            case WRITE -> false;
        };
    }

    /** A verb that writes may be part of what is read, as in "get_update_status", if the description agrees. */
    private static boolean nameWrites(List<String> name, Verb opening) {
        return IntStream.range(1, name.size()).anyMatch(at -> {
            Verb verb = Verb.of(name.get(at));
            if (CONJUNCTIONS.contains(name.get(at - 1))) {
                return verb.mayWrite() || verb == Verb.VAGUE;
            }
            boolean isSecondAction = at == name.size() - 1 && Verb.of(name.get(at - 1)) == Verb.READ;
            return verb == Verb.WRITE && (opening != Verb.READ || isSecondAction);
        });
    }

    private static Verb firstVerb(List<String> name) {
        return name.stream()
                .map(Verb::of)
                .filter(verb -> verb != Verb.NONE)
                .findFirst()
                .orElse(Verb.NONE);
    }

    /** After the first word, one that may be a noun most likely is one. */
    private static Verb openingVerb(String sentence) {
        List<String> words = Verb.wordsOf(SUBJECT.matcher(sentence).replaceFirst(""));
        boolean isVague = false;
        for (int at = 0; at < Math.min(words.size(), OPENING_WORDS); at++) {
            String word = words.get(at);
            boolean isGerund = at > 0 && words.get(at - 1).equals("for") && word.endsWith("ing");
            Verb verb = isGerund ? Verb.ofGerund(word) : Verb.inSentence(word);
            boolean isOpening = switch (verb) {
                case READ, WRITE -> true;
                case MOSTLY_READ -> !isVague;
                case WRITE_OR_NOUN -> at == 0 || isGerund;
                case VAGUE, NONE -> false;
            };
            if (isOpening) {
                return verb;
            }
            isVague |= verb == Verb.VAGUE;
        }
        return isVague ? Verb.VAGUE : Verb.NONE;
    }

    /**
     * In a tool that clearly reads, a word that may be a noun is taken for a verb only if it has an object, or is joined
     * to a verb that reads.
     */
    private static boolean hasFurtherWrite(String sentence, boolean isClearlyRead) {
        return FURTHER_VERB.matcher(sentence.toLowerCase(Locale.ROOT)).results().anyMatch(found -> {
            Verb verb = Verb.inSentence(found.group(2));
            boolean isVerb = !isClearlyRead
                    || (found.group(3) != null && OBJECTS.contains(found.group(3)))
                    || (found.group(1) != null
                            && Verb.inSentence(found.group(1)).reads());
            return Verb.of(found.group(2)) == Verb.WRITE || (isVerb && (verb.mayWrite() || verb == Verb.VAGUE));
        });
    }

    private static boolean isForWriting(Map.Entry<String, JsonNode> parameter, Verb inName) {
        String name = String.join(" ", Verb.wordsOf(parameter.getKey()));
        if (!SELECTORS.contains(name)) {
            return WRITE_PARAMETER.matcher(name).matches()
                    || PLACE_TO_SAVE
                            .matcher(Json.text(parameter.getValue().path("description")))
                            .find();
        }
        JsonNode choices = parameter.getValue().path("enum");
        return choices.isEmpty()
                ? !name.equals("mode") && inName != Verb.READ
                : choices.valueStream()
                        .map(choice -> Verb.wordsOf(Json.text(choice)))
                        .anyMatch(words -> firstVerb(words) == Verb.WRITE || words.equals(List.of("post")));
    }

    private static boolean takesProgram(Tool tool, List<String> name, String sentence) {
        JsonNode parameters = tool.inputSchema().path("properties");
        return parameters.propertyNames().stream().anyMatch(PROGRAMS::contains)
                || (parameters.has("query")
                        && !name.contains("read")
                        && QUERY_LANGUAGE
                                .matcher(sentence + " " + Json.text(parameters.at("/query/description")))
                                .find());
    }
}
