package dev.codemode.runtime.internal.journal.reports;

import static java.util.stream.Collectors.joining;

import dev.codemode.runtime.internal.journal.Approvals;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which runs to list. An empty text sets no condition.
 *
 * @param tool a tool's path, or a server's name
 * @param snippetKey that of a snippet's name
 * @param words each has to be in the run's id, intent, code or error
 * @param until is not included
 * @param before a run; only those that began before it are listed
 */
public record RunSearch(
        String state,
        String tool,
        String user,
        String snippetKey,
        String words,
        Optional<Instant> since,
        Optional<Instant> until,
        String before) {
    public static final List<String> STATES = List.of("running", "waiting", "paused", "ok", "failed", "interrupted");

    private static final int MAX_WORDS = 10;
    private static final int MAX_CHARS = 500;
    private static final List<String> SEARCHED = List.of("id", "intent", "error_code", "error_message", "code");

    /** An SQL condition on {@code runs}, and its parameters. */
    record Condition(String text, List<Object> values) {
        Condition and(String more, Object... further) {
            return new Condition(
                    text + " and (" + more + ")",
                    Stream.concat(values.stream(), Stream.of(further)).toList());
        }

        Condition andIfGiven(String value, String more, Object... further) {
            return value.isEmpty() ? this : and(more, further);
        }
    }

    public RunSearch {
        if (!state.isEmpty() && !STATES.contains(state)) {
            throw new IllegalArgumentException("a run's state is one of " + String.join(", ", STATES));
        }
        if (words.length() > MAX_CHARS || split(words).size() > MAX_WORDS) {
            throw new IllegalArgumentException(
                    "a search has at most %d words and %d characters".formatted(MAX_WORDS, MAX_CHARS));
        }
    }

    /** Only its chain's lock tells a run that is under way from one whose process has died. */
    boolean dependsOnLocks() {
        return state.equals("running") || state.equals("interrupted");
    }

    Condition condition(Sql sql, Identity viewer) {
        Condition all = new Condition("1 = 1", List.of())
                .andIfGiven(viewer.isAdmin() ? "" : viewer.name(), "owner = ?", viewer.name())
                .andIfGiven(user, "owner = ?", user)
                .andIfGiven(state, onState())
                .andIfGiven(before, "sequence < (select sequence from runs where id = ?)", before)
                .andIfGiven(tool, """
                        exists (select 1 from calls where run = runs.id and calls.state <> 'CHECKED'
                            and (tool = ? or exact_tool = ? or tool like ? escape '!' or exact_tool like ? escape '!'))
                        """, tool, tool, Sql.literalPattern(tool) + ".%", Sql.literalPattern(tool) + ".%")
                .andIfGiven(snippetKey, """
                        exists (select 1 from run_snippets where run = runs.id
                            and (key = ? or key in (select former_key from former_snippet_names where key = ?)))
                        """, snippetKey, snippetKey);
        all = since.isEmpty() ? all : all.and("started_at >= ?", since.get().toEpochMilli());
        all = until.isEmpty() ? all : all.and("started_at < ?", until.get().toEpochMilli());
        String anywhere = SEARCHED.stream()
                .map(column -> column + " " + sql.likeInAnyCase() + " ? escape '!'")
                .collect(joining(" or "));
        for (String word : split(words)) {
            all = all.and(
                    anywhere,
                    Collections.nCopies(SEARCHED.size(), "%" + Sql.literalPattern(word) + "%")
                            .toArray());
        }
        return all;
    }

    private String onState() {
        return switch (state) {
            case "waiting" -> Approvals.IS_WAITING;
            case "interrupted" -> "state = 'RUNNING'";
            default -> "state = '" + state.toUpperCase(Locale.ROOT) + "'";
        };
    }

    private static List<String> split(String words) {
        return Stream.of(words.split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }
}
