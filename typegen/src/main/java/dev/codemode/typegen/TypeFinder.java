package dev.codemode.typegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the types that go by a name among those that tools use. */
final class TypeFinder {
    private final String wanted;
    private final Set<Definition> seen = new HashSet<>();
    private final Deque<Definition> open = new ArrayDeque<>();
    private final List<Definition> found = new ArrayList<>();

    private TypeFinder(String wanted) {
        this.wanted = wanted;
    }

    /** There may be several, and some of them alike. */
    static List<Definition> find(List<Signature> signatures, String name) {
        return TypeNames.readings(name).stream()
                .map(reading -> new TypeFinder(reading).findIn(signatures))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<Definition> findIn(List<Signature> signatures) {
        for (Signature signature : signatures) {
            visitNamed(signature.argument(), TypeNames.ofArgument(signature.named()));
            visitNamed(signature.result(), TypeNames.ofResult(signature.named()));
        }
        while (!open.isEmpty()) {
            Definition definition = open.remove();
            if (definition.name().equals(wanted)) {
                found.add(definition);
            }
            visit(definition.content().type(), definition.name());
        }
        return found;
    }

    private void visitNamed(Type type, String name) {
        if (name.equals(wanted)) {
            found.add(Definition.of(name, unwrapped(type)));
        }
        visit(type, name);
    }

    private void visit(Type type, String name) {
        if (type instanceof Type.Shape shape && wanted.startsWith(name)) {
            shape.properties()
                    .forEach(property -> visitNamed(property.type(), TypeNames.ofProperty(name, property.name())));
            Optional.ofNullable(shape.others())
                    .ifPresent(others -> visitNamed(others, TypeNames.ofProperty(name, "value")));
        } else if (type instanceof Type.Named(Definition definition) && seen.add(definition)) {
            open.add(definition);
        } else {
            TypeParts.of(type).forEach(part -> visit(part, name));
        }
    }

    private static Type unwrapped(Type type) {
        return TypeNames.isWrapper(type)
                ? unwrapped(Type.anyOf(TypeParts.of(type).stream().filter(part -> !part.equals(Type.NULL))))
                : type;
    }
}
