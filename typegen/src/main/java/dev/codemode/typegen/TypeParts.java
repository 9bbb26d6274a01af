package dev.codemode.typegen;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Walks the types within a type. */
final class TypeParts {
    private TypeParts() {}

    /** The types directly within it. */
    static List<Type> of(Type type) {
        return switch (type) {
            case Type.Word _, Type.Named _ -> List.of();
            case Type.ArrayOf(Type element) -> List.of(element);
            case Type.Union(List<Type> members) -> members;
            case Type.Intersection(List<Type> members) -> members;
            case Type.Tuple tuple ->
                Stream.concat(tuple.elements().stream(), Stream.ofNullable(tuple.rest()))
                        .toList();
            case Type.Shape shape ->
                Stream.concat(shape.properties().stream().map(Type.Property::type), Stream.ofNullable(shape.others()))
                        .toList();
        };
    }

    static Type map(Type type, UnaryOperator<Type> change) {
        return switch (type) {
            case Type.Word _, Type.Named _ -> type;
            case Type.ArrayOf(Type element) -> new Type.ArrayOf(change.apply(element));
            case Type.Union(List<Type> members) -> Type.anyOf(members.stream().map(change));
            case Type.Intersection(List<Type> members) ->
                Type.allOf(members.stream().map(change));
            case Type.Tuple tuple ->
                new Type.Tuple(
                        tuple.elements().stream().map(change).toList(),
                        tuple.required(),
                        tuple.rest() == null ? null : change.apply(tuple.rest()));
            case Type.Shape shape ->
                new Type.Shape(
                        shape.properties().stream()
                                .map(each -> new Type.Property(
                                        each.name(), each.required(), each.comment(), change.apply(each.type())))
                                .toList(),
                        shape.others() == null ? null : change.apply(shape.others()));
        };
    }

    /** Those that it refers to itself, in the order in which they are written. */
    static List<Definition> definitionsIn(Type type) {
        return type instanceof Type.Named(Definition definition)
                ? List.of(definition)
                : of(type).stream()
                        .flatMap(part -> definitionsIn(part).stream())
                        .toList();
    }
}
