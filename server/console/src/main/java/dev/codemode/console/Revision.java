package dev.codemode.console;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** A version of a snippet, and how it differs from the one before, as the lines of a unified diff. */
public record Revision(JsonNode version, List<String> changes) {
    private static final int SHOWN = 20;
    private static final int CONTEXT_LINES = 3;

    /** Comparing takes time by the square of the lines that differ. */
    private static final int MAX_LINES = 2000;

    /** Takes the oldest first, and gives the newest first. */
    static List<Revision> of(List<JsonNode> history) {
        return IntStream.range(Math.max(0, history.size() - SHOWN), history.size())
                .mapToObj(i -> new Revision(
                        history.get(i), changes(i == 0 ? List.of() : lines(history.get(i - 1)), lines(history.get(i)))))
                .toList()
                .reversed();
    }

    public static String kindOf(String line) {
        return line.startsWith("+")
                ? "added"
                : line.startsWith("-") ? "removed" : line.startsWith("@") ? "hunk" : "same";
    }

    private static List<String> changes(List<String> before, List<String> after) {
        if (Math.max(before.size(), after.size()) > MAX_LINES) {
            return List.of("@@ too long to compare @@");
        }
        return UnifiedDiffUtils.generateUnifiedDiff("", "", before, DiffUtils.diff(before, after), CONTEXT_LINES)
                .stream()
                .skip(2)
                .toList();
    }

    private static List<String> lines(JsonNode version) {
        return Text.harmless(Json.text(version.path("source"))).lines().toList();
    }
}
