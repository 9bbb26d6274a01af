package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Outcome.SnippetUse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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

    void threw(String name, String code, String message) {
        uses.put(
                name,
                new SnippetUse(
                        name, false, "", code, message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARS))));
    }

    List<SnippetUse> uses() {
        return List.copyOf(uses.values());
    }
}
