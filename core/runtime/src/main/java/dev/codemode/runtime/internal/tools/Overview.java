package dev.codemode.runtime.internal.tools;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.internal.ToolGroups;
import dev.codemode.typegen.Declarations;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A map of tools that are too many to declare. */
final class Overview {
    /** A map should cost much less than the declarations that it stands in for. */
    static final int MAX_CHARS = 8000;

    private static final int SUMMARY_CHARS = 70;

    /** For the comment's mark, and for the ellipsis of a line that is cut. */
    private static final int FRAME_CHARS = "//   …\n".length();

    /** With less room than this, a few tools' names say more than a few groups' would. */
    private static final int MIN_GROUPS_CHARS = 200;

    private Overview() {}

    /** The names of the server's tools if they fit, or else its groups, or else the first names. */
    static String lineFor(Server server, int maxChars) {
        String start =
                "%s (%d tools)".formatted(server.name().path(), server.tools().size());
        List<String> names = server.tools().stream().map(NamedTool::identifier).toList();
        int room = maxChars - FRAME_CHARS;
        if (fitting(start + ":", names, room) < names.size() && room >= MIN_GROUPS_CHARS) {
            Map<String, List<NamedTool>> groups = ToolGroups.of(server);
            if (groups.size() > 1) {
                return groupsLine(start, server, groups, room);
            }
        }
        return line(start + ":", names, fitting(start + ":", names, room));
    }

    /** For tools that were asked for together: each with the start of its description, if there is room for that. */
    static String listOf(Server server, int maxChars) {
        String list = server.tools().stream()
                .map(tool -> Declarations.remark((tool.identifier() + " " + summaryOf(tool)).strip()))
                .collect(joining("", Declarations.remark(server.name().path() + " has:"), ""));
        if (list.length() <= maxChars) {
            return list;
        }
        List<String> names = server.tools().stream().map(NamedTool::identifier).toList();
        String start = "%s (%d tools):".formatted(server.name().path(), names.size());
        return line(start, names, fitting(start, names, maxChars - FRAME_CHARS));
    }

    private static String summaryOf(NamedTool tool) {
        return Text.start(tool.tool().description().strip().lines().findFirst().orElse(""), SUMMARY_CHARS);
    }

    /** The largest come first, since the line may be cut. */
    private static String groupsLine(String start, Server server, Map<String, List<NamedTool>> groups, int room) {
        List<Map.Entry<String, List<NamedTool>>> sorted = groups.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
                .toList();
        String heading = "%s in groups, each to be had as servers: [%s]:"
                .formatted(
                        start,
                        Json.quote(
                                server.name().path() + "." + sorted.getFirst().getKey()));
        List<String> words = sorted.stream()
                .map(group ->
                        "%s(%d)".formatted(group.getKey(), group.getValue().size()))
                .toList();
        return line(heading, words, fitting(heading, words, room));
    }

    private static int fitting(String start, List<String> words, int maxChars) {
        int count = 0;
        for (int chars = start.length();
                count < words.size() && (chars += words.get(count).length() + 1) <= maxChars; ) {
            count++;
        }
        return count;
    }

    private static String line(String start, List<String> words, int count) {
        return Declarations.remark(
                words.stream().limit(count).map(word -> " " + word).collect(joining("", start, ""))
                        + (count < words.size() ? " …" : ""));
    }
}
