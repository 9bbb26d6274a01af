package dev.codemode.catalog.internal;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toList;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Sorts a server's tools into groups: by their source's own, or else by what their names begin with. */
public final class ToolGroups {
    private static final String OTHERS = "other";

    /** Words that begin names and are no subject, beside the verbs. */
    private static final Set<String> FILLERS = Set.of("a", "all", "an", "api", "post", "head", "options", "the", "v");

    private ToolGroups() {}

    /** By name, and each name is an identifier. Every tool is in one group. */
    public static SortedMap<String, List<NamedTool>> of(Server server) {
        long tags = server.tools().stream()
                .map(named -> named.tool().group())
                .distinct()
                .count();
        Map<Boolean, List<NamedTool>> tagged = server.tools().stream()
                .collect(partitioningBy(
                        named -> tags > 1 && !named.tool().group().isBlank()));
        Map<String, String> spellings = new HashMap<>();
        SortedMap<String, List<NamedTool>> groups = new TreeMap<>();
        BiConsumer<String, NamedTool> add = (name, tool) -> groups.computeIfAbsent(
                        spellings.computeIfAbsent(Identifiers.fold(name), _ -> spelt(name)), _ -> new ArrayList<>())
                .add(tool);
        tagged.getOrDefault(true, List.of())
                .forEach(tool -> add.accept(tool.tool().group(), tool));
        bySubject(tagged.getOrDefault(false, List.of()))
                .forEach((subject, tools) ->
                        tools.forEach(tool -> add.accept(tools.size() > 1 ? subject : OTHERS, tool)));
        return groups;
    }

    /** The name may differ from the group's in case and punctuation. */
    public static Optional<List<NamedTool>> find(Server server, String name) {
        return of(server).entrySet().stream()
                .filter(group -> Identifiers.fold(group.getKey()).equals(Identifiers.fold(name)))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** A word that most of the names begin with, such as the product's, tells nothing apart. */
    private static Map<String, List<NamedTool>> bySubject(List<NamedTool> tools) {
        Set<String> common = new HashSet<>();
        while (true) {
            Map<String, List<NamedTool>> groups =
                    tools.stream().collect(groupingBy(tool -> subjectOf(tool, common), LinkedHashMap::new, toList()));
            Optional<String> dominant = groups.entrySet().stream()
                    .filter(group -> group.getValue().size() > tools.size() * 0.8
                            && !group.getKey().equals(OTHERS))
                    .map(Map.Entry::getKey)
                    .findFirst();
            if (dominant.isEmpty()) {
                return withoutSingulars(groups);
            }
            common.add(dominant.get());
        }
    }

    private static String subjectOf(NamedTool tool, Set<String> common) {
        return Verb.wordsOf(tool.tool().name()).stream()
                .filter(word -> !common.contains(word) && !FILLERS.contains(word))
                .filter(word -> Verb.of(word) == Verb.NONE || Verb.of(word) == Verb.WRITE_OR_NOUN)
                .findFirst()
                .orElse(OTHERS);
    }

    /** {@code get_issue} joins {@code list_issues}. */
    private static Map<String, List<NamedTool>> withoutSingulars(Map<String, List<NamedTool>> groups) {
        Map<String, List<NamedTool>> merged = new LinkedHashMap<>();
        groups.forEach((word, tools) -> merged.computeIfAbsent(
                        Stream.of(word + "s", word + "es", word.replaceFirst("y$", "ies"))
                                .filter(groups::containsKey)
                                .findFirst()
                                .orElse(word),
                        _ -> new ArrayList<>())
                .addAll(tools));
        return merged;
    }

    private static String spelt(String name) {
        return Identifiers.clean(name.strip()).replaceAll("_+", "_");
    }
}
