package dev.codemode.typegen;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes types and comments. All text from a server passes through here, and stays text. */
final class TypeWriter {
    /** One space costs no token, since it joins the word after it; a second would cost one on each line. */
    private static final String INDENT = " ";

    private static final Pattern LINE_BREAK = Pattern.compile("\\h*\\R\\s*");

    private TypeWriter() {}

    /** A doc comment on a line of its own, or nothing for empty text. */
    static String comment(String text, String indent) {
        if (text.isBlank()) {
            return "";
        }
        String safe = text.strip().replace("*/", "*\\/");
        return indent + "/** " + LINE_BREAK.matcher(safe).replaceAll("\n" + indent) + " */\n";
    }

    static String write(Type type, String indent) {
        return switch (type) {
            case Type.Word(String text) -> text;
            case Type.Named(Definition definition) -> definition.name();
            case Type.ArrayOf(Type element) -> operand(element, indent) + "[]";
            case Type.Tuple tuple -> tuple(tuple, indent);
            case Type.Shape shape -> shape(shape, indent);
            case Type.Union(List<Type> members) ->
                members.stream().map(member -> write(member, indent)).collect(joining("|"));
            case Type.Intersection(List<Type> members) ->
                members.stream().map(member -> operand(member, indent)).collect(joining(" & "));
        };
    }

    /** An alias may refer to itself through an index signature, but not through {@code Record}. */
    private static boolean refersDirectly(Type type) {
        return switch (type) {
            case Type.Word(String text) -> Character.isUpperCase(text.charAt(0)) || "_$".indexOf(text.charAt(0)) >= 0;
            case Type.Named _ -> true;
            case Type.Union(List<Type> members) -> members.stream().anyMatch(TypeWriter::refersDirectly);
            case Type.Intersection(List<Type> members) -> members.stream().anyMatch(TypeWriter::refersDirectly);
            case Type.Shape shape ->
                shape.properties().isEmpty() && shape.others() != null && refersDirectly(shape.others());
            case Type.ArrayOf _, Type.Tuple _ -> false;
        };
    }

    private static String operand(Type type, String indent) {
        boolean compound = type instanceof Type.Union || type instanceof Type.Intersection;
        return compound ? "(" + write(type, indent) + ")" : write(type, indent);
    }

    private static String tuple(Type.Tuple tuple, String indent) {
        List<String> parts = new ArrayList<>();
        for (Type element : tuple.elements()) {
            parts.add(parts.size() < tuple.required() ? write(element, indent) : operand(element, indent) + "?");
        }
        if (tuple.rest() != null) {
            parts.add("..." + operand(tuple.rest(), indent) + "[]");
        }
        return "[" + String.join(", ", parts) + "]";
    }

    private static String shape(Type.Shape shape, String indent) {
        if (shape.properties().isEmpty() && shape.others() != null && !refersDirectly(shape.others())) {
            return "Record<string, " + write(shape.others(), indent) + ">";
        }
        boolean commented = shape.properties().stream()
                .anyMatch(property -> !property.comment().isEmpty());
        String inner = commented ? indent + INDENT : indent;
        List<String> members = new ArrayList<>();
        for (Type.Property property : shape.properties()) {
            String name = Identifiers.isPropertyName(property.name()) ? property.name() : Json.quote(property.name());
            String member = name + (property.required() ? ": " : "?: ") + write(property.type(), inner);
            members.add(commented ? comment(property.comment(), inner) + inner + member : member);
        }
        if (shape.others() != null) {
            // TypeScript wants the listed properties to fit the index signature too.
            Type others = members.isEmpty() ? shape.others() : Type.UNKNOWN;
            members.add((commented ? inner : "") + "[key: string]: " + write(others, inner));
        }
        if (members.isEmpty()) {
            return "{}";
        }
        return commented
                ? "{\n" + String.join("\n", members) + "\n" + indent + "}"
                : "{ " + String.join("; ", members) + " }";
    }
}
