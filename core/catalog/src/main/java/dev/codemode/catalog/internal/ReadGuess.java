package dev.codemode.catalog.internal;

import dev.codemode.catalog.Tool;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Guesses whether a tool only reads. A guess may inform or suggest, and must never decide how a call is treated. */
public final class ReadGuess {
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Set<String> READS = Set.of("get", "list", "read", "search", "find", "describe", "show");
    private static final Set<String> WRITES =
            Set.of("and", "or", "create", "add", "set", "update", "delete", "remove", "write", "mark", "replace");

    private ReadGuess() {}

    /** Whether the tool plainly only reads. Its marks are not looked at: see {@link Tool#isMarked}. */
    public static boolean plainlyReads(Tool tool) {
        List<String> words = WORD_BREAK
                .splitAsStream(tool.name())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
        return words.stream().anyMatch(READS::contains) && words.stream().noneMatch(WRITES::contains);
    }
}
