package dev.codemode.typegen;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives a name to what a server's schemas repeat word for word, so that it is written once: a property's comment, or a
 * whole object. All types are counted first, and then each is shortened.
 */
final class Repeats {
    /** A name costs its declaration and a reader's look for it, so it has to save at least so much. */
    private static final int MIN_SAVED_CHARS = 60;

    /** Properties of different names share only a note that is long, since no name for its type suits them all. */
    private static final int LONG_NOTE_CHARS = 40;

    /** A shorter object says more than a name such as "Result" would. */
    private static final int LONG_TYPE_CHARS = 100;

    /** @param property the name that the properties have, or empty for any name */
    private record Note(String property, String comment, Type type) {
        static Note of(Type.Property property) {
            return new Note(
                    property.comment().length() < LONG_NOTE_CHARS ? property.name() : "",
                    property.comment(),
                    property.type());
        }
    }

    private final Aliases aliases;
    private final Map<Note, List<String>> propertiesByNote = new HashMap<>();
    private final Map<Type.Shape, List<String>> holdersByShape = new HashMap<>();
    private final Map<Note, Type> namedNotes = new HashMap<>();
    private final Map<Type.Shape, Type> namedShapes = new HashMap<>();

    Repeats(Aliases aliases) {
        this.aliases = aliases;
    }

    /** A tool's argument itself is never named, so that its parameters stay beside it. */
    void countArgument(Type type) {
        if (type instanceof Type.Shape shape) {
            countProperties(shape);
        }
    }

    void countResult(Type type) {
        count(type, "");
    }

    Type shortenArgument(Type type) {
        return type instanceof Type.Shape shape ? shortenProperties(shape) : type;
    }

    Type shorten(Type type) {
        return switch (type) {
            case Type.ArrayOf(Type element) -> new Type.ArrayOf(shorten(element));
            case Type.Union(List<Type> members) ->
                new Type.Union(members.stream().map(this::shorten).toList());
            case Type.Shape shape -> shortenShape(shape);
            case Type.Word _, Type.Named _, Type.Tuple _, Type.Intersection _ -> type;
        };
    }

    private void count(Type type, String holder) {
        switch (type) {
            case Type.ArrayOf(Type element) -> count(element, holder);
            case Type.Union(List<Type> members) -> members.forEach(member -> count(member, holder));
            case Type.Shape shape -> {
                List<String> holders = holdersByShape.computeIfAbsent(shape, _ -> new ArrayList<>());
                holders.add(holder);
                if (holders.size() == 1) {
                    countProperties(shape);
                }
            }
            case Type.Word _, Type.Named _, Type.Tuple _, Type.Intersection _ -> {}
        }
    }

    private void countProperties(Type.Shape shape) {
        for (Type.Property property : shape.properties()) {
            propertiesByNote
                    .computeIfAbsent(Note.of(property), _ -> new ArrayList<>())
                    .add(property.name());
            count(property.type(), property.name());
        }
    }

    private Type shortenShape(Type.Shape shape) {
        Type known = namedShapes.get(shape);
        if (known != null) {
            return known;
        }
        Type.Shape shortened = shortenProperties(shape);
        List<String> holders = holdersByShape.getOrDefault(shape, List.of());
        String text = shape.properties().size() < 2 || holders.size() < 2 ? "" : TypeWriter.write(shortened, "");
        if (!pays(holders, text)) {
            return shortened;
        }
        List<String> words = commonWords(holders);
        if (words.isEmpty()) {
            if (text.length() < LONG_TYPE_CHARS) {
                return shortened;
            }
            words.add(holders.contains("") ? "result" : "item");
        }
        words.add(Words.singular(words.removeLast()));
        Type alias = aliases.add(Words.typeName(words), "", shortened);
        namedShapes.put(shape, alias);
        return alias;
    }

    private Type.Shape shortenProperties(Type.Shape shape) {
        return new Type.Shape(
                shape.properties().stream().map(this::shortenProperty).toList(), shape.others());
    }

    private Type.Property shortenProperty(Type.Property property) {
        Note note = Note.of(property);
        List<String> names = propertiesByNote.getOrDefault(note, List.of());
        if (!pays(names, note.comment())) {
            return new Type.Property(property.name(), property.required(), note.comment(), shorten(note.type()));
        }
        Type alias = namedNotes.get(note);
        if (alias == null) {
            // A single word gets an ending, which leaves "Order" and "Date" to objects.
            List<String> words = commonWords(names);
            String name = Words.typeName(words) + (words.size() < 2 ? "Arg" : "");
            Type type = shorten(note.type());
            alias = aliases.add(name, note.comment(), type);
            namedNotes.put(note, alias);
        }
        return new Type.Property(property.name(), property.required(), "", alias);
    }

    private static boolean pays(List<String> uses, String text) {
        return (uses.size() - 1L) * text.length() >= MIN_SAVED_CHARS;
    }

    private static List<String> commonWords(List<String> names) {
        List<String> common = new ArrayList<>(Words.in(names.getFirst()));
        names.stream().distinct().forEach(name -> common.retainAll(Words.in(name)));
        return common;
    }
}
