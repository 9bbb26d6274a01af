package dev.codemode.runtime;

import dev.codemode.runtime.internal.journal.reports.RunSearch;
import dev.codemode.snippets.Header;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which runs {@link Runs#find} lists. Each {@code with} method returns a changed copy, and an empty text sets no condition. */
public final class RunFilter {
    /** Lets every run through. */
    public static final RunFilter ALL = new RunFilter(Map.of());

    /** A run that is {@code waiting} is also {@code paused}. */
    public static final List<String> STATES = RunSearch.STATES;

    private enum Field {
        STATE,
        TOOL,
        USER,
        SNIPPET,
        WORDS,
        SINCE,
        UNTIL,
        BEFORE
    }

    private final Map<Field, String> values;

    private RunFilter(Map<Field, String> values) {
        this.values = values;
    }

    /** One of {@link #STATES}. */
    public RunFilter withState(String state) {
        return with(Field.STATE, state);
    }

    /** Those that called the tool at this path, or any tool of the server of this name. */
    public RunFilter withTool(String tool) {
        return with(Field.TOOL, tool);
    }

    /** For an admin, who has everybody's. */
    public RunFilter withUser(String user) {
        return with(Field.USER, user);
    }

    /** Those that called this snippet. */
    public RunFilter withSnippet(String name) {
        return with(Field.SNIPPET, name.isEmpty() ? "" : Header.keyOf(name));
    }

    /** Those that have each of these words somewhere in their id, intent, code or error. */
    public RunFilter withWords(String words) {
        return with(Field.WORDS, words);
    }

    /** Those that began then or later. */
    public RunFilter withSince(Instant time) {
        return with(Field.SINCE, time.toString());
    }

    /** Those that began earlier. */
    public RunFilter withUntil(Instant time) {
        return with(Field.UNTIL, time.toString());
    }

    /** The page that follows the one which ended with this run. */
    public RunFilter withBefore(String run) {
        return with(Field.BEFORE, run);
    }

    RunSearch search() {
        return new RunSearch(
                text(Field.STATE),
                text(Field.TOOL),
                text(Field.USER),
                text(Field.SNIPPET),
                text(Field.WORDS),
                Optional.ofNullable(values.get(Field.SINCE)).map(Instant::parse),
                Optional.ofNullable(values.get(Field.UNTIL)).map(Instant::parse),
                text(Field.BEFORE));
    }

    private String text(Field field) {
        return values.getOrDefault(field, "");
    }

    private RunFilter with(Field field, String value) {
        Map<Field, String> changed = new HashMap<>(values);
        changed.put(field, value.strip());
        return new RunFilter(Map.copyOf(changed));
    }
}
