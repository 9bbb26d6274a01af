package dev.codemode.console.internal;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import com.github.difflib.patch.ChangeDelta;
import com.github.difflib.patch.Chunk;
import com.github.difflib.patch.Patch;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** How two values differ, as the lines of a unified diff. */
public final class Diff {
    private static final int CONTEXT_LINES = 3;

    /** Comparing takes time by the square of the lines that differ. */
    private static final int MAX_LINES = 2000;

    private Diff() {}

    /** Null counts as nothing. */
    public static List<String> of(JsonNode before, JsonNode after) {
        List<String> old = lines(before);
        List<String> now = lines(after);
        Patch<String> patch =
                Math.max(old.size(), now.size()) > MAX_LINES ? asOneChange(old, now) : DiffUtils.diff(old, now);
        return UnifiedDiffUtils.generateUnifiedDiff("", "", old, patch, CONTEXT_LINES).stream()
                .skip(2)
                .toList();
    }

    public static String kindOf(String line) {
        return line.startsWith("+")
                ? "added"
                : line.startsWith("-") ? "removed" : line.startsWith("@") ? "hunk" : "same";
    }

    /** All from the first line that differs to the last. */
    private static Patch<String> asOneChange(List<String> old, List<String> now) {
        int shorter = Math.min(old.size(), now.size());
        int start = 0;
        while (start < shorter && old.get(start).equals(now.get(start))) {
            start++;
        }
        int end = 0;
        while (start + end < shorter && old.get(old.size() - 1 - end).equals(now.get(now.size() - 1 - end))) {
            end++;
        }
        Patch<String> patch = new Patch<>();
        if (!old.equals(now)) {
            patch.addDelta(new ChangeDelta<>(
                    new Chunk<>(start, old.subList(start, old.size() - end)),
                    new Chunk<>(start, now.subList(start, now.size() - end))));
        }
        return patch;
    }

    private static List<String> lines(JsonNode value) {
        return value.isNull() || value.isMissingNode()
                ? List.of()
                : List.of(ValueText.of(value).split("\n", -1));
    }
}
