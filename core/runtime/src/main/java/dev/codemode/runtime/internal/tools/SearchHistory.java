package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.Stems;
import dev.codemode.catalog.internal.Steps;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/**
 * One user's searches, and which of the hits their scripts went on to call. A search waits for its calls in the
 * database, since they may come from another process. A query is kept only as digests of its plain words.
 */
public final class SearchHistory {
    /** More than are shown: a tool that was found by asking again should be found at once the next time. */
    static final int KEPT_HITS = 50;

    /** How long after a search a call is taken to follow from it. */
    private static final Duration WINDOW = Duration.ofMinutes(10);

    private static final int MAX_WAITING = 20;
    private static final int MAX_FOLLOWED = 500;
    private static final int MAX_WORDS = 24;

    /** Of all the words of two queries, the share that both must have for one to count for the other. */
    private static final double MIN_LIKENESS = 0.5;

    /** Not an id, an address or a key, which say nothing of the tool that is wanted, and may be secret. */
    private static final Pattern PLAIN_WORD = Pattern.compile(
            "\\p{P}*(\\p{L}[\\p{Ll}\\p{Lo}\\p{M}'’-]{0,19}|\\p{Lu}{2,5}s?|(\\p{Lu}\\p{Ll}{2,9}){2})\\p{P}*");

    private record Waiting(long id, int steps, List<String> hits, List<String> called) {}

    private final Learner.Lane learner;
    private final Database database;
    private final Secrets secrets;
    private final String owner;
    private final InstantSource clock;
    private final Tally<String> calls;

    public SearchHistory(Learner.Lane learner, Database database, Secrets secrets, String owner, InstantSource clock) {
        this.learner = learner;
        this.database = database;
        this.secrets = secrets;
        this.owner = owner;
        this.clock = clock;
        this.calls = new Tally<>(learner, counts -> credit(counts.keySet()));
    }

    /** Notes which tools a successful run has called. */
    public void noteCalls(List<NamedTool> tools) {
        if (!tools.isEmpty()) {
            calls.add(tools.stream().map(NamedTool::exactPath).toList());
        }
    }

    void noteSearch(String query, List<NamedTool> hits) {
        String words = String.join(" ", wordsOf(query));
        if (words.isEmpty() || hits.isEmpty()) {
            return;
        }
        long now = clock.millis();
        int steps = Steps.of(query).size();
        String paths = Json.write(
                hits.stream().limit(KEPT_HITS).map(NamedTool::exactPath).toList());
        calls.cut();
        var _ = learner.later(
                paths.length(),
                () -> database.send(sql -> {
                    sql.lock("searches of " + owner);
                    sql.queue("delete from searches where owner = ? and words = ? and called = '[]'", owner, words);
                    sql.queue(
                            "insert into searches (owner, searched_at, words, steps, hits) values (?, ?, ?, ?, ?)",
                            owner,
                            now,
                            words,
                            steps,
                            paths);
                    prune(sql, now - WINDOW.toMillis());
                }));
    }

    /** By a tool's exact path, how often it was called after like queries. One that is only partly alike counts less. */
    Map<String, Double> usesAfter(String query) throws InterruptedException {
        Set<String> words = wordsOf(query);
        learner.catchUp();
        record Row(String words, String called) {}
        List<Row> rows = database.peek(sql -> sql.list(
                "select words, called from searches where owner = ? and called <> '[]'",
                row -> new Row(row.getString(1), row.getString(2)),
                owner));
        Map<String, Double> uses = new HashMap<>();
        for (Row row : rows) {
            double likeness = likeness(words, List.of(row.words().split(" ", -1)));
            if (likeness >= MIN_LIKENESS) {
                paths(row.called()).forEach(path -> uses.merge(path, likeness * likeness, Double::sum));
            }
        }
        return uses;
    }

    private void credit(Set<String> paths) {
        Map<Long, List<String>> changes =
                database.peek(sql -> changesBy(sql, paths, clock.millis() - WINDOW.toMillis()));
        if (!changes.isEmpty()) {
            database.send(sql -> changes.forEach(
                    (id, tools) -> sql.queue("update searches set called = ? where id = ?", Json.write(tools), id)));
        }
    }

    /**
     * A script also calls tools that it did not search for. So a search is credited with the best of its hits that were
     * called, one for each of its steps, and a later script may yet call a better one.
     */
    private Map<Long, List<String>> changesBy(Sql sql, Set<String> paths, long since) {
        List<Waiting> searches = sql.list(
                "select id, steps, hits, called from searches where owner = ? and searched_at >= ? and hits <> '[]'",
                row -> new Waiting(row.getLong(1), row.getInt(2), paths(row.getString(3)), paths(row.getString(4))),
                owner,
                since);
        Map<Long, List<String>> changes = new HashMap<>();
        for (Waiting search : searches) {
            List<String> called = search.hits().stream()
                    .filter(path -> paths.contains(path) || search.called().contains(path))
                    .limit(search.steps())
                    .toList();
            if (!called.equals(search.called())) {
                changes.put(search.id(), called);
            }
        }
        return changes;
    }

    private void prune(Sql sql, long since) {
        sql.queue("""
                update searches set hits = '[]' where owner = ? and hits <> '[]' and (searched_at < ?
                or id not in (select id from searches where owner = ? order by id desc limit ?))
                """, owner, since, owner, MAX_WAITING);
        sql.queue("""
                delete from searches where owner = ? and hits = '[]'
                and id not in (select id from searches where owner = ? and called <> '[]' order by id desc limit ?)
                """, owner, owner, MAX_FOLLOWED);
    }

    private Set<String> wordsOf(String query) {
        String plain = Pattern.compile("\\s+")
                .splitAsStream(secrets.redact(query))
                .filter(word -> !word.contains(Secrets.REDACTED)
                        && PLAIN_WORD.matcher(word).matches())
                .limit(MAX_WORDS * 2L)
                .collect(Collectors.joining(" "));
        return Stems.ofQuery(plain).stream()
                .limit(MAX_WORDS)
                .map(stem -> Json.digest(owner + "\n" + stem).substring(0, 8))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static double likeness(Set<String> words, List<String> others) {
        Set<String> all = new HashSet<>(words);
        all.addAll(others);
        return (double) others.stream().filter(words::contains).count() / all.size();
    }

    private static List<String> paths(String json) {
        return Json.parse(json).valueStream().map(JsonNode::stringValue).toList();
    }
}
