package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Outcome.SnippetUse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How each snippet fared in one run: a failure if it had one, and else its last result. */
final class SnippetTally {
    /** Only a result's shape is wanted, and a large one has the shape of a small one. */
    private static final int MAX_SAMPLE_CHARS = 200_000;

    private static final int MAX_MESSAGE_CHARS = 2000;

    private final Map<String, SnippetUse> uses = new LinkedHashMap<>();

    void returned(String name, String json) {
        SnippetUse before = uses.get(name);
        if (before == null || before.returned()) {
            uses.put(name, new SnippetUse(name, true, json.length() <= MAX_SAMPLE_CHARS ? json : "", "", ""));
        }
    }

    /** The code is whatever the script left on its error. */
    void threw(String name, String given, String message) {
        String code = Stream.of(ErrorCode.values())
                .map(ErrorCode::name)
                .filter(given::equals)
                .findFirst()
                .orElse(ErrorCode.SCRIPT_ERROR.name());
        uses.put(name, new SnippetUse(name, false, "", code, Excerpt.of(message, MAX_MESSAGE_CHARS)));
    }

    List<SnippetUse> uses() {
        return List.copyOf(uses.values());
    }
}
