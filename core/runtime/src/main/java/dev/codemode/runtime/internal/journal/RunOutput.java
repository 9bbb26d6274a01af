package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Sql;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * What a run has said, beside its error.
 *
 * @param resultJson empty if it has not succeeded
 */
public record RunOutput(List<String> logs, List<String> warnings, String resultJson) {
    /** A larger result is kept in {@code $results} alone, since storing it twice would slow its run down. */
    private static final int MAX_RESULT_CHARS = 500_000;

    private static final int MAX_LOG_CHARS = 500_000;

    /** Returns about how many bytes it has stored. */
    long addTo(Sql sql, Secrets secrets, String run) {
        return JournalBatch.store(
                sql,
                "insert into run_outputs values (?, ?, ?, ?)",
                run,
                secrets.seal(Json.write(endOfLog(secrets))),
                secrets.seal(Json.write(warnings)),
                resultJson.length() > MAX_RESULT_CHARS ? "" : secrets.seal(resultJson));
    }

    private List<String> endOfLog(Secrets secrets) {
        Deque<String> kept = new ArrayDeque<>();
        long room = MAX_LOG_CHARS;
        for (String line : logs.reversed()) {
            if (room <= 0) {
                kept.addFirst("… %d earlier lines are not kept".formatted(logs.size() - kept.size()));
                break;
            }
            // Half a secret would not be recognised later.
            kept.addFirst(line.length() > MAX_LOG_CHARS ? Text.start(secrets.redact(line), MAX_LOG_CHARS) : line);
            room -= line.length() + 1L;
        }
        return List.copyOf(kept);
    }
}
