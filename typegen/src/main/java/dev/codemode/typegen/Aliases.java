package dev.codemode.typegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The named types of one namespace. Each definition is read and written once, however many tools use it. */
final class Aliases {
    private final Set<String> taken = new HashSet<>(Set.of("Promise", "Record"));
    private final Map<String, Integer> namesakes = new HashMap<>();
    private final Map<Definition, String> names = new HashMap<>();
    private final Map<Alias, String> namesByContent = new HashMap<>();
    private final List<Alias> declared = new ArrayList<>();
    private final List<String> undeclared = new ArrayList<>();

    /** Declares all that the types refer to. */
    static Aliases of(List<Type> roots) {
        return new Aliases(roots, definition -> Optional.of(definition.content()));
    }

    /** @param shown gives nothing for a definition that is to be named and not declared */
    Aliases(List<Type> roots, Function<Definition, Optional<Alias>> shown) {
        List<Definition> met = new ArrayList<>();
        Map<Definition, Alias> contents = new LinkedHashMap<>();
        collect(roots, shown, met, contents);
        AliasCycles.removeFrom(contents);
        Map<Definition, Definition> firsts = Duplicates.firstAlike(met, contents);
        Map<Definition, String> namesOfFirsts = new HashMap<>();
        for (Definition definition : met) {
            names.put(definition, namesOfFirsts.computeIfAbsent(firsts.get(definition), first -> claim(first.name())));
        }
        contents.forEach((definition, alias) -> {
            String name = namesOfFirsts.get(definition);
            if (name != null) {
                declare(name, alias.withType(resolve(alias.type())));
            }
        });
        met.stream()
                .filter(definition -> !contents.containsKey(definition))
                .map(names::get)
                .forEach(undeclared::add);
    }

    /** With the final name of each definition in it. */
    Type resolve(Type type) {
        return type instanceof Type.Named(Definition definition)
                ? new Type.Word(names.getOrDefault(definition, definition.name()))
                : TypeParts.map(type, this::resolve);
    }

    /** Adds a type that is already resolved, and returns the way to refer to it. */
    Type add(String wantedName, String comment, Type type) {
        Alias alias = new Alias(TypeNames.of(wantedName), comment, type);
        String known = namesByContent.get(alias);
        return new Type.Word(known != null ? known : declare(claim(alias.name()), alias));
    }

    List<Alias> declared() {
        return List.copyOf(declared);
    }

    List<String> undeclared() {
        return List.copyOf(undeclared);
    }

    /** Depth first, so that a type is declared after its parts. Chains of references are too long for recursion. */
    private static void collect(
            List<Type> roots,
            Function<Definition, Optional<Alias>> shown,
            List<Definition> met,
            Map<Definition, Alias> contents) {
        record Visit(Definition definition, Optional<Alias> finished) {}
        Set<Definition> seen = new HashSet<>();
        Deque<Visit> open = new ArrayDeque<>();
        roots.forEach(root ->
                TypeParts.definitionsIn(root).forEach(each -> open.add(new Visit(each, Optional.empty()))));
        while (!open.isEmpty()) {
            Visit visit = open.pop();
            if (visit.finished().isPresent()) {
                contents.put(visit.definition(), visit.finished().get());
            } else if (seen.add(visit.definition())) {
                met.add(visit.definition());
                shown.apply(visit.definition()).ifPresent(alias -> {
                    open.push(new Visit(visit.definition(), Optional.of(alias)));
                    TypeParts.definitionsIn(alias.type())
                            .reversed()
                            .forEach(each -> open.push(new Visit(each, Optional.empty())));
                });
            }
        }
    }

    private String declare(String name, Alias alias) {
        namesByContent.putIfAbsent(alias, name);
        declared.add(new Alias(name, alias.comment(), alias.type()));
        return name;
    }

    /** Counting goes on from the last namesake, or a thousand of them would take a million tries. */
    private String claim(String wanted) {
        while (true) {
            int number = namesakes.merge(wanted, 1, Integer::sum);
            String name = number == 1 ? wanted : wanted + "_" + number;
            if (taken.add(name)) {
                return name;
            }
        }
    }
}
