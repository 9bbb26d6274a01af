package dev.codemode.console.internal;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A value as indented JSON, except that a text of several lines is shown as those lines, behind a bar. */
public final class ValueText {
    private ValueText() {}

    /** A string by itself is shown as it is. */
    public static String of(JsonNode value) {
        return Text.harmless(value.isString() ? value.stringValue() : indented(value, ""));
    }

    private static String indented(JsonNode value, String indent) {
        if (isBlock(value)) {
            return Stream.of(value.stringValue().split("\n", -1)).collect(joining("\n" + indent + "│ ", "│ ", ""));
        }
        if (value.isEmpty() || isShortList(value)) {
            return Json.write(value);
        }
        String inner = indent + "  ";
        Stream<String> members = value.isArray()
                ? value.valueStream().map(item -> indented(item, inner) + (isBlock(item) ? "\n" + inner : ""))
                : value.propertyStream().map(member -> member(member.getKey(), member.getValue(), inner));
        return (value.isArray() ? "[" : "{")
                + members.collect(joining(",\n" + inner, "\n" + inner, "")).stripTrailing()
                + "\n" + indent + (value.isArray() ? "]" : "}");
    }

    /** The comma after a block gets a line of its own, where it cannot be taken for a part of the text. */
    private static String member(String key, JsonNode value, String indent) {
        return isBlock(value)
                ? Json.quote(key) + ":\n" + indent + "  " + indented(value, indent + "  ") + "\n" + indent
                : Json.quote(key) + ": " + indented(value, indent);
    }

    private static boolean isBlock(JsonNode value) {
        return Json.text(value).contains("\n");
    }

    private static boolean isShortList(JsonNode value) {
        return value.isArray()
                && value.size() <= 20
                && value.valueStream().noneMatch(item -> item.isContainer() || isBlock(item))
                && Json.write(value).length() <= 60;
    }
}
