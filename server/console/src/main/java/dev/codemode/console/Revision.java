package dev.codemode.console;

import dev.codemode.console.internal.Diff;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** A version of a snippet, and how it differs from the one before, as the lines of a unified diff. */
public record Revision(JsonNode version, List<String> changes) {

    /** Takes the oldest first, and gives at most so many of those before the end, the newest first. */
    static List<Revision> of(List<JsonNode> history, int end, int count) {
        return IntStream.range(Math.max(0, end - count), end)
                .mapToObj(i -> new Revision(
                        history.get(i),
                        Diff.of(
                                i == 0
                                        ? MissingNode.getInstance()
                                        : history.get(i - 1).path("source"),
                                history.get(i).path("source"))))
                .toList()
                .reversed();
    }

    public static String kindOf(String line) {
        return Diff.kindOf(line);
    }
}
