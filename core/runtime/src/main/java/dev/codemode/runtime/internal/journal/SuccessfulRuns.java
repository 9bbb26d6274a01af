package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds one user's real runs that ran to their end. */
public record SuccessfulRuns(Database database, Secrets secrets, String owner) {
    private static final int MAX_FRAGMENTS = 8;

    /** Matches no intent, since each is made one line. */
    private static final String NO_FRAGMENT = "\n";

    /** The conditions are spelt as in the index {@code runs_by_intent}, so that no run itself is read. */
    private static final String BY_INTENT = """
            select latest from (
                select max(sequence) as latest, length(intent) as size, %s as score from runs
                where owner = ? and state = 'OK' and dry_run = 0 and intent > '' group by intent) as scored
            where score > 0 order by score desc, size, latest desc limit ?
            """.formatted(String.join(
            " + ", Collections.nCopies(MAX_FRAGMENTS, "case when lower(intent) like ? then 1 else 0 end")));

    /** A run, with the exact path of the tool of each of its first calls that were answered. */
    public record Summary(String id, String intent, List<String> tools) {}

    /** The latest run of each intent, those first that have the most of the fragments, which are letters in lower case. */
    public List<Summary> withIntentLike(List<String> fragments, int limit) {
        Object[] values = Stream.<Object>concat(
                        Stream.concat(
                                        fragments.stream().map(part -> "%" + part + "%"),
                                        Stream.generate(() -> NO_FRAGMENT))
                                .limit(MAX_FRAGMENTS),
                        Stream.of(owner, limit))
                .toArray();
        return summaries(BY_INTENT, values);
    }

    /** Latest first. */
    public List<Summary> withoutIntent(int limit) {
        return summaries("""
                select sequence from runs where owner = ? and state = 'OK' and dry_run = 0 and intent = ''
                order by sequence desc limit ?
                """, owner, limit);
    }

    /** Nothing if the journal has dropped the run meanwhile. */
    public Optional<String> code(Summary run) {
        return database.read(sql -> sql.first("select code from runs where id = ?", row -> row.getString(1), run.id()))
                .map(secrets::unseal);
    }

    private List<Summary> summaries(String sequences, Object... values) {
        return database.read(sql -> sql.list(sequences, row -> row.getLong(1), values).stream()
                .map(sequence -> summary(sql, sequence))
                .toList());
    }

    private static Summary summary(Sql sql, long sequence) {
        Map.Entry<String, String> run = sql.first(
                        "select id, intent from runs where sequence = ?",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        sequence)
                .orElseThrow();
        return new Summary(
                run.getKey(),
                run.getValue(),
                sql.list(
                        "select exact_tool from calls where run = ? and state in ('DONE', 'REUSED') order by number limit 200",
                        row -> row.getString(1),
                        run.getKey()));
    }
}
