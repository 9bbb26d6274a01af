package dev.codemode.typegen;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * As much of a type as fits in some room. What is left out has a name.
 *
 * @param shown the definitions that go with it, each cut like the type itself
 * @param length the characters that the type and those definitions take
 */
record Excerpt(Type type, Map<Definition, Alias> shown, int length) {
    /** With the first of the details that fits, or else with the type's name alone. */
    static Excerpt of(Type type, String name, List<Detail> details, int room) {
        return firstThatFits(type, name, details, room)
                .orElseGet(() -> new TypeCutter(Detail.NAME_ONLY, Integer.MAX_VALUE).excerpt(type, name));
    }

    static Optional<Excerpt> firstThatFits(Type type, String name, List<Detail> details, int room) {
        for (Detail detail : details) {
            Excerpt excerpt = new TypeCutter(detail, room).excerpt(type, name);
            if (excerpt.length() <= room) {
                return Optional.of(excerpt);
            }
        }
        return Optional.empty();
    }

    /** For one namespace. Of two cuts of a definition, the longer is declared. */
    static Function<Definition, Optional<Alias>> shownBy(List<Excerpt> excerpts) {
        Map<Definition, Alias> all = new HashMap<>();
        BinaryOperator<Alias> longer = BinaryOperator.maxBy(
                Comparator.comparingInt(alias -> alias.declaration().length()));
        excerpts.forEach(
                excerpt -> excerpt.shown().forEach((definition, alias) -> all.merge(definition, alias, longer)));
        return definition -> Optional.ofNullable(all.get(definition));
    }
}
