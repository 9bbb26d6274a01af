package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;

import dev.codemode.snippets.internal.TextAlignment.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Decides which part of a string that differed between runs is the parameter. It is the whole string, unless a part of
 * it differs in step with another literal, or it is a phrase such as a query, in which only a few words changed.
 */
final class TextParts {
    /** Fewer may be shared by chance, as a family name is. */
    private static final int MIN_PHRASE_WORDS = 3;

    private static final int MAX_WORDS_IN_PART = 3;
    private static final int MAX_PARTS = 4;
    private static final int MAX_LITERALS = 50;

    /** Stands for a shared value while the texts are compared. These characters are for private use. */
    private static final char FIRST_MARK = '\uE000';

    private static final Pattern MARK = Pattern.compile("[\\uE000-\\uE0FF]");

    /** The values that several literals have, each as the runs had it. */
    private final List<List<String>> shared = new ArrayList<>();

    /** Each literal that differed and is no list, as the runs had it. */
    TextParts(List<List<JsonNode>> literals) {
        List<List<String>> texts = literals.stream()
                .distinct()
                .limit(MAX_LITERALS)
                .map(values -> values.stream().map(Scalars::text).toList())
                .toList();
        Stream<List<String>> parts = texts.stream()
                .flatMap(versions -> TextAlignment.of(versions).stream())
                .filter(Piece::differs)
                .map(Piece::versions);
        Function<List<String>, Long> reach = value ->
                texts.stream().filter(versions -> isIn(value, versions)).count();
        List<List<String>> left = new ArrayList<>(texts);
        for (List<String> value : Stream.concat(texts.stream(), parts)
                .distinct()
                .limit(4 * MAX_LITERALS)
                .sorted(Comparator.comparing(reach).reversed())
                .toList()) {
            if (left.stream().filter(versions -> isIn(value, versions)).count() > 1) {
                shared.add(value);
                left.replaceAll(this::marked);
            }
        }
    }

    /** The pieces that differ are the parameters. */
    List<Piece> of(List<String> versions) {
        List<Piece> whole = List.of(new Piece(versions));
        if (versions.stream().anyMatch(text -> MARK.matcher(text).find())) {
            return whole;
        }
        List<Piece> pieces = TextAlignment.of(marked(versions));
        List<Piece> differing = pieces.stream().filter(Piece::differs).toList();
        if (!differing.isEmpty() && !isPhrase(pieces, differing)) {
            return whole;
        }
        return pieces.stream()
                .flatMap(piece -> piece.differs() ? Stream.of(piece) : unmarked(piece))
                .toList();
    }

    private static boolean isPhrase(List<Piece> pieces, List<Piece> differing) {
        String fixed = pieces.stream()
                .filter(piece -> !piece.differs())
                .map(Piece::first)
                .collect(joining());
        return fixed.contains(" ")
                && Words.isWord(fixed)
                && differing.size() <= MAX_PARTS
                && (areNumbers(differing) || Words.count(fixed) >= Math.max(MIN_PHRASE_WORDS, differing.size() + 1))
                && differing.stream()
                        .flatMap(piece -> piece.versions().stream())
                        .allMatch(part -> Words.isWord(part)
                                && Words.count(part) <= MAX_WORDS_IN_PART
                                && !part.matches("(?s).*['\"\\\\\\uE000-\\uE0FF].*"));
    }

    private static boolean areNumbers(List<Piece> pieces) {
        return pieces.stream().flatMap(piece -> piece.versions().stream()).allMatch(Scalars::isNumber);
    }

    private List<String> marked(List<String> versions) {
        List<String> texts = versions;
        for (int number = 0; number < shared.size(); number++) {
            List<String> value = shared.get(number);
            String mark = Character.toString(FIRST_MARK + number);
            List<String> before = texts;
            texts = !isIn(value, before)
                    ? before
                    : IntStream.range(0, before.size())
                            .mapToObj(run -> Words.replace(before.get(run), Map.of(value.get(run), mark)))
                            .toList();
        }
        return texts;
    }

    private Stream<Piece> unmarked(Piece same) {
        return Arrays.stream(MARK.splitWithDelimiters(same.first(), 0))
                .filter(text -> !text.isEmpty())
                .map(text -> new Piece(
                        MARK.matcher(text).matches()
                                ? shared.get(text.charAt(0) - FIRST_MARK)
                                : Collections.nCopies(same.versions().size(), text)));
    }

    private static boolean isIn(List<String> value, List<String> versions) {
        return IntStream.range(0, value.size()).allMatch(run -> Words.occurs(value.get(run), versions.get(run)));
    }
}
