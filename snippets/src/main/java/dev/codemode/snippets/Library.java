package dev.codemode.snippets;

import dev.codemode.snippets.Snippet.Author;
import dev.codemode.snippets.Snippet.State;
import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One owner's stored snippets, within one transaction. Versions are only ever added, so no change loses anything. */
public record Library(Sql sql, String owner) {
    /** The owner of those that everybody can use. */
    public static final String PUBLIC = "";

    /** For the public snippets, and for what is known about texts, which belongs to no owner. */
    public Library(Sql sql) {
        this(sql, PUBLIC);
    }

    /** Those who have ever had a snippet or a candidate. */
    public static List<String> owners(Sql sql) {
        return sql.list("select distinct owner from snippet_versions order by owner", row -> row.getString(1));
    }

    public record Counts(int runs, int failures) {
        public static final Counts NONE = new Counts(0, 0);
    }

    /** Changes whenever anything about any snippet does, in whichever process. */
    public long revision() {
        return sql.number("select bytes from usage where name = 'snippet revision'");
    }

    /** The version in force of each snippet, oldest snippet first. */
    public List<Snippet> current() {
        return sql.list("""
                select * from snippet_versions v where owner = ? and state = 'SAVED' and version =
                    (select max(version) from snippet_versions where owner = v.owner and key = v.key and state <> 'CANDIDATE')
                order by (select min(id) from snippet_versions where owner = v.owner and key = v.key)
                """, Library::read, owner);
    }

    public List<Snippet> candidates() {
        return sql.list("""
                select * from snippet_versions v where owner = ? and state = 'CANDIDATE' and version =
                    (select max(version) from snippet_versions where owner = v.owner and key = v.key)
                order by id
                """, Library::read, owner);
    }

    /** Oldest first. */
    public List<Snippet> history(String name) {
        return sql.list(
                "select * from snippet_versions where owner = ? and key = ? order by version",
                Library::read,
                owner,
                Header.keyOf(name));
    }

    public Optional<Snippet> find(String name) {
        return history(name).reversed().stream()
                .filter(version -> version.state() != State.CANDIDATE)
                .findFirst()
                .filter(version -> version.state() == State.SAVED);
    }

    /** Adds a version, unless the latest is the same already, and returns it. The source has a header with a name. */
    public Snippet add(String source, Author author, State state, String originRun) {
        Header header = Header.of(source);
        List<Snippet> history = history(header.name());
        if (!history.isEmpty()) {
            Snippet latest = history.getLast();
            if (latest.source().equals(source)
                    && latest.state() == state
                    && (latest.author() == author || author != Author.PERSON)) {
                return latest;
            }
        }
        Snippet added = new Snippet(
                header,
                source,
                author,
                state,
                history.size() + 1,
                originRun,
                Instant.ofEpochMilli(System.currentTimeMillis()),
                owner);
        sql.update(
                "insert into snippet_versions (key, version, state, author, origin_run, saved_at, source, owner) values (?, ?, ?, ?, ?, ?, ?, ?)",
                added.key(),
                added.version(),
                state,
                author,
                originRun,
                added.savedAt().toEpochMilli(),
                source,
                owner);
        touch();
        return added;
    }

    /** Removes a snippet. For a candidate, puts the version that was in force back on top, if one was. */
    public void withdraw(Snippet snippet) {
        Optional<Snippet> before = find(snippet.name()).filter(_ -> snippet.state() == State.CANDIDATE);
        Snippet top = before.orElse(snippet);
        add(top.source(), top.author(), before.isPresent() ? State.SAVED : State.REMOVED, top.origin());
    }

    public void count(String key, boolean failed) {
        sql.update("""
                insert into snippet_counts values (?, 1, ?, ?) on conflict (owner, key) do update
                set runs = snippet_counts.runs + 1, failures = snippet_counts.failures + excluded.failures
                """, key, failed, owner);
        touch();
    }

    public Map<String, Counts> countsByKey() {
        Map<String, Counts> counts = new HashMap<>();
        sql.list(
                        "select * from snippet_counts where owner = ?",
                        row -> Map.entry(row.getString("key"), new Counts(row.getInt("runs"), row.getInt("failures"))),
                        owner)
                .forEach(entry -> counts.put(entry.getKey(), entry.getValue()));
        return counts;
    }

    public Optional<Facts> facts(String digest) {
        return sql.first("select * from snippet_facts where digest = ?", Facts::read, digest);
    }

    public void remember(String digest, Facts facts) {
        facts.write(sql, digest);
        touch();
    }

    private void touch() {
        sql.update(
                "insert into usage values ('snippet revision', 1) on conflict (name) do update set bytes = usage.bytes + 1");
    }

    private static Snippet read(Row row) throws SQLException {
        String source = row.getString("source");
        return new Snippet(
                Header.of(source),
                source,
                Author.valueOf(row.getString("author")),
                State.valueOf(row.getString("state")),
                row.getInt("version"),
                row.getString("origin_run"),
                Instant.ofEpochMilli(row.getLong("saved_at")),
                row.getString("owner"));
    }
}
