package dev.codemode.typegen;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import java.util.List;
import java.util.stream.Stream;

/**
 * Names for types. A part of a type is named after the way to it, so the name means the same in every answer, and
 * {@link TypeFinder} can find the part again with nothing stored.
 */
final class TypeNames {
    private static final String REST = "_rest";

    private TypeNames() {}

    static String of(String text) {
        String clean = Identifiers.clean(text);
        return Character.toUpperCase(clean.charAt(0)) + clean.substring(1);
    }

    static String ofArgument(NamedTool tool) {
        return of(tool.identifier() + "_args");
    }

    static String ofResult(NamedTool tool) {
        return of(tool.identifier() + "_result");
    }

    static String ofProperty(String owner, String property) {
        return Identifiers.clean(owner + "_" + property);
    }

    /** For the properties or choices that a type has beyond those that are shown. */
    static String ofRest(String owner) {
        return owner + REST;
    }

    /** The name itself, and then what it would stand for if it had been numbered, or were the rest of a type. */
    static List<String> readings(String name) {
        String unnumbered = name.replaceFirst("_\\d+$", "");
        return Stream.of(name, unnumbered, unnumbered.replaceFirst(REST + "$", ""))
                .distinct()
                .toList();
    }

    /** Whether a name that is given here stands for the one thing within, as that of a list stands for an element. */
    static boolean isWrapper(Type type) {
        return type instanceof Type.ArrayOf
                || (type instanceof Type.Union(List<Type> members)
                        && members.size() == 2
                        && members.contains(Type.NULL));
    }
}
