package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import dev.codemode.snippets.internal.RecordedRun.Call;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Suggests edits that would turn a call that a script makes into one that a run made, with that run's own values. */
record CallEdits(ScriptValues script, RecordedRun run) {
    private static final int NEAREST_CALLS = 3;
    private static final int MAX_DIFFERENCES = 200;

    /** @param place a JSON pointer into the arguments */
    private record Difference(String place, JsonNode made, JsonNode recorded) {}

    /** Each suggestion has all the edits for one of the recorded calls. */
    List<List<Edit>> suggest(Call missed, List<Call> unmade) {
        return unmade.stream()
                .filter(call -> call.tool().equals(missed.tool()))
                .map(call -> differences("", missed.arguments(), call.arguments())
                        .limit(MAX_DIFFERENCES)
                        .toList())
                .sorted(Comparator.comparingInt(List::size))
                .limit(NEAREST_CALLS)
                .map(differences -> differences.stream()
                        .map(difference -> mend(missed.tool(), difference))
                        .toList())
                .filter(mended -> mended.stream().noneMatch(List::isEmpty))
                .map(mended -> mended.stream().flatMap(List::stream).distinct().toList())
                .distinct()
                .toList();
    }

    private Stream<Difference> differences(String place, JsonNode made, JsonNode recorded) {
        if (made.equals(recorded)) {
            return Stream.empty();
        }
        if (made.isObject() && recorded.isObject()) {
            return Stream.concat(made.propertyNames().stream(), recorded.propertyNames().stream())
                    .distinct()
                    .flatMap(key -> differences(
                            place + "/" + key.replace("~", "~0").replace("/", "~1"),
                            made.path(key),
                            recorded.path(key)));
        }
        if (made.isArray() && recorded.isArray() && lists(made::equals).isEmpty()) {
            return IntStream.range(0, Math.min(made.size(), recorded.size()))
                    .boxed()
                    .flatMap(index -> differences(place + "/" + index, made.path(index), recorded.path(index)));
        }
        return Stream.of(new Difference(place, made, recorded));
    }

    private List<Edit> mend(String tool, Difference difference) {
        JsonNode made = difference.made();
        JsonNode recorded = difference.recorded();
        if (made.isArray() && recorded.isArray()) {
            return replaceLists(lists(made::equals), recorded);
        }
        if (!made.isValueNode() || !recorded.isValueNode()) {
            return List.of();
        }
        List<ScriptValue> lists = lists(list -> hasItem(list, Scalars.text(made)));
        if (!lists.isEmpty()) {
            return replaceLists(
                    lists, listWith(Scalars.text(recorded)).orElseGet(() -> allAt(tool, difference.place())));
        }
        List<List<Edit>> byParts = TextAlignment.of(List.of(Scalars.text(made), Scalars.text(recorded))).stream()
                .filter(TextAlignment.Piece::differs)
                .map(piece -> mendText(piece.first(), piece.versions().getLast()))
                .toList();
        return byParts.stream().noneMatch(List::isEmpty)
                ? byParts.stream().flatMap(List::stream).toList()
                : mendText(Scalars.text(made), Scalars.text(recorded));
    }

    private List<Edit> mendText(String from, String to) {
        List<ScriptValue> lists = lists(list -> hasItem(list, from));
        if (!lists.isEmpty()) {
            return replaceLists(lists, listWith(to).orElseGet(() -> Json.array().add(to)));
        }
        return run.script().mentions(to) ? Edit.everywhere(script, from, to) : List.of();
    }

    private List<Edit> replaceLists(List<ScriptValue> lists, JsonNode items) {
        return Scalars.in(items).allMatch(item -> run.script().mentions(Scalars.text(item)))
                ? lists.stream().map(list -> Edit.ofWhole(list, items)).toList()
                : List.of();
    }

    private List<ScriptValue> lists(Predicate<JsonNode> wanted) {
        return script.significant().stream()
                .filter(value -> value.meaning().isArray() && wanted.test(value.meaning()))
                .toList();
    }

    private Optional<JsonNode> listWith(String item) {
        return run.script().significant().stream()
                .map(ScriptValue::meaning)
                .filter(list -> list.isArray() && hasItem(list, item))
                .findFirst();
    }

    /** For a run that has no list, but spells out each call. */
    private JsonNode allAt(String tool, String place) {
        return Json.array()
                .addAll(run.calls().stream()
                        .filter(call -> call.tool().equals(tool))
                        .map(call -> call.arguments().at(place))
                        .filter(JsonNode::isValueNode)
                        .distinct()
                        .toList());
    }

    private static boolean hasItem(JsonNode list, String text) {
        return Scalars.in(list).map(Scalars::text).anyMatch(text::equals);
    }
}
