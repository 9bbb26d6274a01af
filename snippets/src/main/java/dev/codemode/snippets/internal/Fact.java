package dev.codemode.snippets.internal;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What a result says, apart from how it is laid out: a map and a list of pairs, for example, are the same rows. */
sealed interface Fact {
    record Scalar(JsonNode value) implements Fact {}

    /** By their names, without case and punctuation. */
    record Fields(Map<String, Fact> members) implements Fact {
        Fields only(BiPredicate<String, Fact> kept) {
            Map<String, Fact> some = new LinkedHashMap<>(members);
            some.entrySet().removeIf(member -> !kept.test(member.getKey(), member.getValue()));
            return new Fields(some);
        }
    }

    record Rows(List<Fact> rows, boolean ordered) implements Fact {}

    /** An object whose keys are not all words of the code, and whose values are of one type, is a map. */
    static Fact of(JsonNode value, Set<String> wordsOfCode) {
        if (value.isArray()) {
            return new Rows(
                    value.valueStream()
                            .map(row -> row.isArray()
                                    ? tuple(row.valueStream().map(cell -> of(cell, wordsOfCode)))
                                    : of(row, wordsOfCode))
                            .toList(),
                    true);
        }
        if (!value.isObject()) {
            return new Scalar(value);
        }
        if (value.valueStream().map(JsonNode::getNodeType).distinct().count() == 1
                && !value.propertyNames().stream().allMatch(key -> wordsOfCode.containsAll(Words.in(key)))) {
            return new Rows(
                    value.propertyStream()
                            .sorted(Map.Entry.comparingByKey())
                            .map(entry -> tuple(Stream.of(
                                    new Scalar(Json.string(entry.getKey())), of(entry.getValue(), wordsOfCode))))
                            .toList(),
                    false);
        }
        Map<String, Fact> members = new LinkedHashMap<>();
        value.forEachEntry((key, member) -> members.put(Identifiers.fold(key), of(member, wordsOfCode)));
        return new Fields(members);
    }

    /** Itself, and its fields at any depth. */
    default Stream<Fact> parts() {
        return this instanceof Fields(Map<String, Fact> members)
                ? Stream.concat(Stream.of(this), members.values().stream().flatMap(Fact::parts))
                : Stream.of(this);
    }

    /** Whether any job might have given it when it found nothing. */
    default boolean isTrivial() {
        return switch (this) {
            case Scalar(JsonNode value) ->
                value.isNull() || value.isBoolean() || Scalars.text(value).matches("0?");
            case Fields(Map<String, Fact> members) -> members.values().stream().allMatch(Fact::isTrivial);
            case Rows(List<Fact> rows, boolean ordered) ->
                rows.stream()
                        .map(row ->
                                !ordered && row instanceof Fields pair ? pair.only((key, _) -> key.equals("#1")) : row)
                        .allMatch(Fact::isTrivial);
        };
    }

    private static Fact tuple(Stream<Fact> cells) {
        Map<String, Fact> members = new LinkedHashMap<>();
        cells.forEach(cell -> members.put("#" + members.size(), cell));
        return new Fields(members);
    }
}
