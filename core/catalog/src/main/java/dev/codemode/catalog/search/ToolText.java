package dev.codemode.catalog.search;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a search reads of a tool. Unlike a tool, whose schemas may be huge, it is cheap to compare.
 *
 * @param description as its source gives it, without the mark of deprecation
 * @param parameters the name and the description of each
 */
record ToolText(
        String server, String name, String group, String description, boolean isDeprecated, List<String> parameters) {
    private static final String DEPRECATED = "Deprecated. ";

    static ToolText of(NamedTool named) {
        List<String> parameters = new ArrayList<>();
        named.tool().inputSchema().path("properties").forEachEntry((name, schema) -> {
            parameters.add(name);
            parameters.add(Json.text(schema.path("description")));
        });
        String description = named.tool().description().strip();
        return new ToolText(
                named.server().exact(),
                named.tool().name(),
                named.tool().group(),
                withoutMark(description),
                description.startsWith(DEPRECATED),
                parameters);
    }

    static String withoutMark(String text) {
        return text.startsWith(DEPRECATED) ? text.substring(DEPRECATED.length()) : text;
    }

    /** Whether the description opens with these very lines, as that of an operation does with its summary. */
    boolean opensWith(String lines) {
        return description.startsWith(lines)
                && (description.length() == lines.length() || "\r\n".indexOf(description.charAt(lines.length())) >= 0);
    }
}
