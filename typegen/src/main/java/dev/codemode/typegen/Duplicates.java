package dev.codemode.typegen;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the definitions that say the same, as when a server repeats one in each tool. They may refer to each other. */
final class Duplicates {
    private Duplicates() {}

    /**
     * Maps each definition to the first one like it. Those that read alike start as one set, and sets are split until the
     * members of each refer to the same sets.
     *
     * @param contents has nothing for a definition that is only named
     */
    static Map<Definition, Definition> firstAlike(List<Definition> all, Map<Definition, Alias> contents) {
        Map<Definition, List<Definition>> references = new HashMap<>();
        contents.forEach((definition, alias) -> references.put(definition, TypeParts.definitionsIn(alias.type())));
        Map<Definition, Definition> firsts = firstByKey(all, definition -> {
            Alias alias = contents.get(definition);
            return alias == null ? definition.name() : alias.declaration();
        });
        while (true) {
            Map<Definition, Definition> known = firsts;
            firsts = firstByKey(
                    all,
                    definition -> Stream.concat(
                                    Stream.of(definition), references.getOrDefault(definition, List.of()).stream())
                            .map(known::get)
                            .toList());
            if (firsts.equals(known)) {
                return firsts;
            }
        }
    }

    private static Map<Definition, Definition> firstByKey(List<Definition> all, Function<Definition, Object> key) {
        Map<Object, Definition> byKey = new HashMap<>();
        Map<Definition, Definition> firsts = new HashMap<>();
        all.forEach(
                definition -> firsts.put(definition, byKey.computeIfAbsent(key.apply(definition), _ -> definition)));
        return firsts;
    }
}
