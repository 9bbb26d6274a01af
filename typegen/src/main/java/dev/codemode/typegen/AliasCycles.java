package dev.codemode.typegen;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * TypeScript rejects an alias that leads back to itself without passing through an object or an array. Schemas do that
 * when a base type lists its subtypes, each of which extends it.
 */
final class AliasCycles {
    private final Map<Definition, Alias> aliases;

    private AliasCycles(Map<Definition, Alias> aliases) {
        this.aliases = aliases;
    }

    /** Only ever loosens a type. */
    static void removeFrom(Map<Definition, Alias> aliases) {
        AliasCycles cycles = new AliasCycles(aliases);
        aliases.replaceAll((own, alias) -> alias.withType(cycles.withBasesInPlace(alias.type(), own)));
        aliases.replaceAll((own, alias) -> alias.withType(cycles.withoutWaysBack(alias.type(), own)));
    }

    /** A subtype keeps its base's own properties. */
    private Type withBasesInPlace(Type type, Definition own) {
        if (!(type instanceof Type.Intersection)) {
            return type;
        }
        return TypeParts.map(
                type,
                part -> part instanceof Type.Named(Definition base) && leadsTo(base, own)
                        ? withoutWaysBack(typeOf(base), own)
                        : part);
    }

    private Type withoutWaysBack(Type type, Definition own) {
        return switch (type) {
            case Type.Named(Definition other) -> leadsTo(other, own) ? Type.UNKNOWN : type;
            case Type.Union _, Type.Intersection _ -> TypeParts.map(type, part -> withoutWaysBack(part, own));
            case Type.Word _, Type.ArrayOf _, Type.Tuple _, Type.Shape _ -> type;
        };
    }

    private boolean leadsTo(Definition start, Definition goal) {
        Set<Definition> seen = new HashSet<>();
        Deque<Type> open = new ArrayDeque<>(List.of(new Type.Named(start)));
        while (!open.isEmpty() && !seen.contains(goal)) {
            Type type = open.pop();
            if (type instanceof Type.Named(Definition next) && seen.add(next)) {
                open.push(typeOf(next));
            } else if (type instanceof Type.Union || type instanceof Type.Intersection) {
                open.addAll(TypeParts.of(type));
            }
        }
        return seen.contains(goal);
    }

    private Type typeOf(Definition definition) {
        Alias alias = aliases.get(definition);
        return alias == null ? Type.UNKNOWN : alias.type();
    }
}
