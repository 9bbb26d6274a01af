package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Suggests edits by pairing the values of two scripts. That finds those that show in no call, such as a threshold. */
record ValueEdits(ScriptValues script, ScriptValues other) {
    private static final int MAX_PAIRS = 6;

    private record Pair(ScriptValue mine, ScriptValue theirs) {}

    /** Where each script has one condition of a kind, or one property of a name in its argument, those correspond. */
    List<Edit> obvious() {
        return script.significant().stream()
                .filter(mine -> counterparts(mine, script).size() == 1)
                .flatMap(mine -> Stream.of(counterparts(mine, other))
                        .filter(found -> found.size() == 1)
                        .map(found -> new Pair(mine, found.getFirst())))
                .filter(pair -> !pair.mine().meaning().equals(pair.theirs().meaning()))
                .flatMap(pair -> editsFor(pair).stream())
                .distinct()
                .toList();
    }

    /** The likeliest first, for values that no edit has touched. Each gives a value that only the other script has. */
    List<List<Edit>> likely(Collection<Edit> made) {
        List<ScriptValue> offered = offers().filter(theirs -> script.significant().stream()
                        .filter(mine -> mine.use().role() == theirs.use().role())
                        .noneMatch(mine -> Edit.apply(mine, made).equals(mine.spell(theirs.meaning()))))
                .toList();
        return script.significant().stream()
                .filter(mine -> made.stream().noneMatch(edit -> edit.target().equals(mine)))
                .filter(mine -> offers().noneMatch(
                                theirs -> theirs.use().role() == mine.use().role()
                                        && theirs.meaning().equals(mine.meaning())))
                .flatMap(mine -> offered.stream()
                        .filter(theirs -> areOfOneType(mine, theirs))
                        .map(theirs -> new Pair(mine, theirs)))
                .sorted(Comparator.comparingInt(ValueEdits::likeness).reversed())
                .map(this::editsFor)
                .distinct()
                .limit(MAX_PAIRS)
                .toList();
    }

    private Stream<ScriptValue> offers() {
        LiteralUse inPattern = new LiteralUse(LiteralUse.Role.CONDITION, "", "", "");
        return Stream.concat(
                other.significant().stream(),
                other.wordsInPatterns().stream()
                        .map(word -> new ScriptValue(-1, Json.string(word), "", inPattern, Optional.empty())));
    }

    private List<Edit> editsFor(Pair pair) {
        JsonNode from = pair.mine().meaning();
        JsonNode to = pair.theirs().meaning();
        if (from.isArray()) {
            return script.significant().stream()
                    .filter(list -> list.meaning().equals(from))
                    .map(list -> Edit.ofWhole(list, to))
                    .toList();
        }
        Stream<Edit> elsewhere = TextAlignment.of(List.of(Scalars.text(from), Scalars.text(to))).stream()
                .filter(TextAlignment.Piece::differs)
                .flatMap(piece ->
                        Edit.everywhere(script, piece.first(), piece.versions().getLast()).stream())
                .filter(edit -> !edit.target().equals(pair.mine()));
        return Stream.concat(Stream.of(Edit.ofWhole(pair.mine(), to)), elsewhere)
                .toList();
    }

    private static List<ScriptValue> counterparts(ScriptValue value, ScriptValues among) {
        return among.significant().stream()
                .filter(each -> areOfOneType(value, each))
                .filter(each -> each.use().testsTheSameAs(value.use())
                        || (each.use().equals(LiteralUse.ofArgument(value.name()))
                                && among.own().argument().has(value.name())))
                .toList();
    }

    private static boolean areOfOneType(ScriptValue one, ScriptValue other) {
        return one.meaning().getNodeType() == other.meaning().getNodeType();
    }

    private static int likeness(Pair pair) {
        ScriptValue mine = pair.mine();
        ScriptValue theirs = pair.theirs();
        return (mine.use().role() == theirs.use().role() ? 2 : 0)
                + (mine.use().testsTheSameAs(theirs.use()) ? 2 : 0)
                + (mine.name().equals(theirs.name()) ? 2 : 0)
                + (outline(mine).equals(outline(theirs)) ? 1 : 0);
    }

    /** Such as {@code Aa Aa} for a name, or {@code 0-0} for a month. */
    private static String outline(ScriptValue value) {
        return Scalars.text(value.value())
                .replaceAll("\\p{Lu}+", "A")
                .replaceAll("\\p{Ll}+", "a")
                .replaceAll("\\d+", "0");
    }
}
