package dev.codemode.snippets.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Lines up several versions of a text, to show what they share and where they differ. */
final class TextAlignment {
    /** Looking for shared stretches is cubic, so a longer middle counts as one difference. */
    private static final int MAX_MIDDLE_TOKENS = 150;

    /** A stretch of the text, as each version has it. */
    record Piece(List<String> versions) {
        boolean differs() {
            return versions.stream().distinct().count() > 1;
        }

        String first() {
            return versions.getFirst();
        }
    }

    private TextAlignment() {}

    static List<Piece> of(List<String> versions) {
        List<Piece> pieces = new ArrayList<>();
        align(versions.stream().map(Words::tokens).toList(), pieces);
        return pieces;
    }

    private static void align(List<List<String>> versions, List<Piece> pieces) {
        int start = sharedAtStart(versions);
        List<List<String>> rest = each(versions, tokens -> tokens.subList(start, tokens.size()));
        int end = sharedAtStart(each(rest, List::reversed));
        List<List<String>> middle = each(rest, tokens -> tokens.subList(0, tokens.size() - end));
        List<String> anchor = longestShared(middle);

        add(each(versions, tokens -> tokens.subList(0, start)), pieces);
        if (anchor.isEmpty()) {
            add(middle, pieces);
        } else {
            align(each(middle, tokens -> tokens.subList(0, Collections.indexOfSubList(tokens, anchor))), pieces);
            align(
                    each(middle, tokens -> tokens.subList(Collections.indexOfSubList(tokens, anchor), tokens.size())),
                    pieces);
        }
        add(each(rest, tokens -> tokens.subList(tokens.size() - end, tokens.size())), pieces);
    }

    private static int sharedAtStart(List<List<String>> versions) {
        int shortest = versions.stream().mapToInt(List::size).min().orElseThrow();
        return (int) IntStream.range(0, shortest)
                .takeWhile(index -> versions.stream()
                        .allMatch(tokens ->
                                tokens.get(index).equals(versions.getFirst().get(index))))
                .count();
    }

    /** The longest run of tokens that is in every version and has a word. */
    private static List<String> longestShared(List<List<String>> versions) {
        List<String> first = versions.getFirst();
        List<String> longest = List.of();
        if (versions.stream().anyMatch(tokens -> tokens.size() > MAX_MIDDLE_TOKENS)) {
            return longest;
        }
        for (int start = 0; start < first.size(); start++) {
            for (int end = start + longest.size() + 1; end <= first.size(); end++) {
                List<String> run = first.subList(start, end);
                if (versions.stream().anyMatch(tokens -> Collections.indexOfSubList(tokens, run) < 0)) {
                    break;
                }
                longest = run.stream().anyMatch(Words::isWord) ? run : longest;
            }
        }
        return longest;
    }

    private static void add(List<List<String>> versions, List<Piece> pieces) {
        if (versions.stream().anyMatch(tokens -> !tokens.isEmpty())) {
            pieces.add(new Piece(
                    versions.stream().map(tokens -> String.join("", tokens)).toList()));
        }
    }

    private static List<List<String>> each(List<List<String>> versions, UnaryOperator<List<String>> part) {
        return versions.stream().map(part).toList();
    }
}
