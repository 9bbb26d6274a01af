package dev.codemode.typegen;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A TypeScript type, before it is written. */
sealed interface Type {
    Type UNKNOWN = new Word("unknown");
    Type NEVER = new Word("never");
    Type NULL = new Word("null");
    Type ANY_OBJECT = new Shape(List.of(), UNKNOWN);

    /** A keyword, a literal or the name of an alias. */
    record Word(String text) implements Type {}

    /** A definition, before it has its final name. */
    record Named(Definition definition) implements Type {}

    record ArrayOf(Type element) implements Type {}

    record Tuple(
            List<Type> elements, int required, @Nullable Type rest) implements Type {}

    /** An object type. {@code others} is the type of the properties that are not listed, where there may be any. */
    record Shape(List<Property> properties, @Nullable Type others) implements Type {}

    record Property(String name, boolean required, String comment, Type type) {}

    record Union(List<Type> members) implements Type {}

    record Intersection(List<Type> members) implements Type {}

    static Type anyOf(Stream<Type> types) {
        List<Type> members = types.flatMap(
                        type -> type instanceof Union union ? union.members.stream() : Stream.of(type))
                .filter(type -> !type.equals(NEVER))
                .distinct()
                .toList();
        if (members.contains(UNKNOWN)) {
            return UNKNOWN;
        }
        return members.isEmpty() ? NEVER : members.size() == 1 ? members.getFirst() : new Union(members);
    }

    static Type allOf(Stream<Type> types) {
        List<Type> members =
                types.filter(type -> !type.equals(UNKNOWN)).distinct().toList();
        return members.isEmpty() ? UNKNOWN : members.size() == 1 ? members.getFirst() : new Intersection(members);
    }
}
