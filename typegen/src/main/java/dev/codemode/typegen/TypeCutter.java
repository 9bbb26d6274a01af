package dev.codemode.typegen;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Cuts one type down to a {@link Detail}. It gives up once the room is spent, so its work does not grow with the type. */
final class TypeCutter {
    /** A type this short costs little more than a name for it would. */
    private static final int SHORT_CHARS = 70;

    /** Of the values of an enumeration. Some list every country or every version of an API. */
    private static final int MAX_CHOICES = 24;

    /** Of definitions within definitions, which would otherwise be bounded only by the room. */
    private static final int MAX_NESTING = 100;

    /** The colon, the space and the separator. */
    private static final int PROPERTY_MARKS = 3;

    private final Detail detail;
    private final int room;
    private final Map<Definition, Alias> shown = new HashMap<>();
    private long spent;
    private int nesting;

    TypeCutter(Detail detail, int room) {
        this.detail = detail;
        this.room = room;
    }

    /** Its length is above the room if it does not fit, and it is then of no use. */
    Excerpt excerpt(Type type, String name) {
        Type cut = cut(type, name, detail.depth());
        if (spent > room) {
            return new Excerpt(cut, shown, Integer.MAX_VALUE);
        }
        int definitions = shown.values().stream()
                .mapToInt(alias -> alias.declaration().length())
                .sum();
        return new Excerpt(cut, shown, TypeWriter.write(cut, "").length() + definitions);
    }

    private Type cut(Type type, String name, int depth) {
        if (spent > room) {
            return type;
        }
        if (depth <= 0 && !TypeNames.isWrapper(type) && hasObject(type) && !isShort(type)) {
            return undeclared(name);
        }
        return switch (type) {
            case Type.Word(String text) -> {
                spent += text.length();
                yield type;
            }
            case Type.Named(Definition definition) -> {
                show(definition, depth);
                yield type;
            }
            case Type.Shape shape -> cutShape(shape, name, depth);
            case Type.Union union -> cutUnion(union, name, depth);
            case Type.ArrayOf _, Type.Tuple _, Type.Intersection _ ->
                TypeParts.map(type, part -> cut(part, name, depth));
        };
    }

    private void show(Definition definition, int depth) {
        spent += definition.name().length();
        if (shown.containsKey(definition) || nesting == MAX_NESTING) {
            return;
        }
        Alias whole = definition.content();
        if (depth > 0
                || (isShort(whole.type())
                        && TypeParts.definitionsIn(whole.type()).isEmpty())) {
            shown.put(definition, whole);
            nesting++;
            shown.put(
                    definition,
                    new Alias(whole.name(), comment(whole.comment()), cut(whole.type(), whole.name(), depth)));
            nesting--;
        }
    }

    private Type cutShape(Type.Shape shape, String name, int depth) {
        List<Type.Property> kept = depth > 0 ? mostUseful(shape.properties()) : shape.properties();
        List<Type.Property> properties = new ArrayList<>();
        for (Type.Property property : kept) {
            if (spent <= room) {
                spent += property.name().length() + PROPERTY_MARKS;
                properties.add(new Type.Property(
                        property.name(),
                        property.required(),
                        comment(property.comment()),
                        cut(property.type(), TypeNames.ofProperty(name, property.name()), depth - 1)));
            }
        }
        Type others =
                shape.others() == null ? null : cut(shape.others(), TypeNames.ofProperty(name, "value"), depth - 1);
        Type cut = new Type.Shape(properties, others);
        return kept.size() < shape.properties().size()
                ? new Type.Intersection(List.of(cut, undeclared(TypeNames.ofRest(name))))
                : cut;
    }

    /** Required ones and then plain ones, in their own order. */
    private List<Type.Property> mostUseful(List<Type.Property> properties) {
        if (properties.size() <= detail.members()) {
            return properties;
        }
        Set<String> kept = properties.stream()
                .sorted(Comparator.comparing((Type.Property property) -> !property.required())
                        .thenComparing(property -> !(property.type() instanceof Type.Word)))
                .limit(detail.members())
                .map(Type.Property::name)
                .collect(toSet());
        return properties.stream()
                .filter(property -> kept.contains(property.name()))
                .toList();
    }

    private Type cutUnion(Type.Union union, String name, int depth) {
        boolean isEnumeration = union.members().stream().allMatch(Type.Word.class::isInstance);
        // The values of a type that stands alone are all that there is to show of it.
        boolean keepsAll = detail.equals(Detail.WHOLE) || depth == detail.depth();
        int most = isEnumeration && !keepsAll ? Math.min(MAX_CHOICES, detail.members()) : detail.members();
        int count = TypeNames.isWrapper(union) ? union.members().size() : most;
        List<Type> members = new ArrayList<>();
        for (Type member :
                union.members().subList(0, Math.min(count, union.members().size()))) {
            members.add(cut(member, name, depth));
        }
        if (members.size() < union.members().size()) {
            members.add(undeclared(TypeNames.ofRest(name)));
        }
        return new Type.Union(members);
    }

    private Type undeclared(String name) {
        spent += name.length();
        return new Type.Named(Definition.of(name, Type.UNKNOWN));
    }

    private String comment(String whole) {
        String comment = detail.equals(Detail.WHOLE) ? whole : Comments.shorten(whole, detail.commentChars());
        spent += comment.length();
        return comment;
    }

    private static boolean hasObject(Type type) {
        return (type instanceof Type.Shape shape && !shape.properties().isEmpty())
                || TypeParts.of(type).stream().anyMatch(TypeCutter::hasObject);
    }

    private static boolean isShort(Type type) {
        return roomAfter(type, SHORT_CHARS) >= 0;
    }

    private static int roomAfter(Type type, int room) {
        int left = room
                - switch (type) {
                    case Type.Word(String text) -> text.length();
                    case Type.Named(Definition definition) -> definition.name().length();
                    case Type.Shape shape ->
                        shape.properties().stream()
                                .mapToInt(property -> property.name().length() + "?: ;".length())
                                .sum();
                    case Type.Union _, Type.ArrayOf _, Type.Tuple _, Type.Intersection _ -> 1;
                };
        for (Type part : TypeParts.of(type)) {
            left = left < 0 ? left : roomAfter(part, left - 1);
        }
        return left;
    }
}
