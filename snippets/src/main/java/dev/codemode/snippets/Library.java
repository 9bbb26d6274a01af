package dev.codemode.snippets;

import dev.codemode.catalog.Json;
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

/** One owner's stored snippets, within one transaction. Versions are only ever added, so no change loses anything. A name that a snippet had before it was renamed does in place of its name. */
public record Library(Sql sql, String owner) {
    /** The owner of those that everybody can use. */
    public static final String PUBLIC = "";

    private static final String NEXT_REVISION =
            "insert into usage values ('snippet revision', 1) on conflict (name) do update set bytes = usage.bytes + 1";
    private static final String NOTE_CHANGE = """
            insert into snippet_changes values (?, ?, %s, (select bytes from usage where name = 'snippet revision'))
            on conflict (kind, owner, subject) do update set revision = excluded.revision
            """;

    /** For the public snippets, and for what everybody may know about texts. */
    public Library(Sql sql) {
        this(sql, PUBLIC);
    }

    /** Those who have ever had a snippet or a candidate. */
    public static List<String> owners(Sql sql) {
        return sql.list("select distinct owner from snippet_versions order by owner", row -> row.getString(1));
    }

    public record Counts(int runs, int failures) {
        public static final Counts NONE = new Counts(0, 0);

        /** Rises at 1, 4, 16… successes. Any finer, and the list of tools would change, and spoil prompt caches, all the time. */
        public int tier() {
            return (Integer.SIZE - Integer.numberOfLeadingZeros(runs - failures) + 1) / 2;
        }
    }

    /** Something that is no longer as it was.  */
    public record Change(Kind kind, String owner, String subject) {
        /** The names are stored. */
        public enum Kind {
            /** Those of a key, or what the key is a former name of. */
            VERSIONS,
            /** Those of a key. */
            COUNTS,
            /** Those of a digest. */
            FACTS
        }
    }

    /** The version in force of a snippet. Of two snippets, the older has the lower position. */
    public record Saved(Snippet snippet, long position, List<String> formerNames) {}

    /** Changes whenever anything about any snippet does, in whichever process. */
    public long revision() {
        return sql.number("select bytes from usage where name = 'snippet revision'");
    }

    /** What has changed after that revision, in this owner's library or in the public one. */
    public List<Change> changesSince(long revision) {
        return sql.list(
                "select kind, owner, subject from snippet_changes where revision > ? and owner in ('', ?)",
                row -> new Change(Change.Kind.valueOf(row.getString(1)), row.getString(2), row.getString(3)),
                revision,
                owner);
    }

    /** Every key that has a version or a count, or is a former name's. */
    public List<String> keys() {
        return sql.list("""
                select key from snippet_versions where owner = ? union select key from snippet_counts where owner = ?
                union select former_key from former_snippet_names where owner = ?
                """, row -> row.getString(1), owner, owner, owner);
    }

    /** Nothing for the key of a former name. */
    public Optional<Saved> saved(String key) {
        return inForce(key)
                .map(snippet -> new Saved(
                        snippet,
                        sql.number(
                                "select id from snippet_versions where owner = ? and key = ? order by version limit 1",
                                owner,
                                key),
                        formerNames(key)));
    }

    /** The key of today, if this one is that of a former name. */
    public Optional<String> renamedTo(String key) {
        return sql.first(
                "select key from former_snippet_names where owner = ? and former_key = ?",
                row -> row.getString(1),
                owner,
                key);
    }

    /** The key under which the snippet of this name, or former name, is kept. */
    public String keyOf(String name) {
        String key = Header.keyOf(name);
        return renamedTo(key).orElse(key);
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
                keyOf(name));
    }

    public Optional<Snippet> find(String name) {
        return inForce(keyOf(name));
    }

    /**
     * Adds a version, unless the latest is the same already, and returns it. The source has a header with a name. Under
     * a former name it becomes a version of the renamed snippet; if that has been removed, the name is free again.
     */
    public Snippet add(String source, Author author, State state, String originRun) {
        Header header = Header.of(source);
        String key = Header.keyOf(header.name());
        Optional<String> current = renamedTo(key);
        Optional<Snippet> renamed = current.flatMap(this::inForce);
        if (renamed.isPresent()) {
            return add(sourceNamed(source, renamed.get().name()), author, state, originRun);
        }
        current.ifPresent(other -> {
            forgetFormerName(key);
            touch(Change.Kind.VERSIONS, owner, other);
        });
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
        touch(Change.Kind.VERSIONS, owner, key);
        return added;
    }

    /** Saves an earlier version as the newest, under the name that the snippet has now. */
    public Snippet restore(Snippet version, String name) {
        return add(sourceNamed(version.source(), name), version.author(), State.SAVED, version.origin());
    }

    /**
     * Adds a version that has the new name, and moves the history and the counts to it. A candidate stays on top. Throws
     * {@link SnippetException} if the name is, or was, another snippet's here.
     */
    public Snippet rename(String oldName, String newName) {
        Snippet snippet = find(oldName).orElseThrow(() -> new SnippetException("there is no snippet named " + oldName));
        Snippet latest = history(oldName).getLast();
        String source = sourceNamed(snippet.source(), newName);
        if (source.equals(snippet.source())) {
            return snippet;
        }
        if (!keyOf(newName).equals(snippet.key()) && !history(newName).isEmpty()) {
            throw new SnippetException(
                    "%s has the history of another snippet or a candidate; choose another name".formatted(newName));
        }
        if (!Header.keyOf(newName).equals(snippet.key())) {
            move(snippet, Header.keyOf(newName));
        }
        Snippet renamed = add(source, snippet.author(), State.SAVED, snippet.origin());
        if (latest.state() == State.CANDIDATE) {
            add(sourceNamed(latest.source(), newName), latest.author(), State.CANDIDATE, latest.origin());
        }
        return renamed;
    }

    /** Removes a snippet. For a candidate, puts the version that was in force back on top, if one was. */
    public void withdraw(Snippet snippet) {
        Optional<Snippet> before = find(snippet.name()).filter(_ -> snippet.state() == State.CANDIDATE);
        Snippet top = before.orElse(snippet);
        add(top.source(), top.author(), before.isPresent() ? State.SAVED : State.REMOVED, top.origin());
    }

    public void count(String name, boolean failed) {
        // It may have been renamed while it ran. Asking that first would hold the library for a round trip.
        String spelt = Header.keyOf(name);
        String key = "coalesce((select key from former_snippet_names where owner = ? and former_key = ?), ?)";
        sql.queue("""
                insert into snippet_counts values (%s, 1, ?, ?) on conflict (owner, key)
                do update set runs = snippet_counts.runs + 1, failures = snippet_counts.failures + excluded.failures
                """.formatted(key), owner, spelt, spelt, failed, owner);
        sql.queue(NEXT_REVISION);
        sql.queue(NOTE_CHANGE.formatted(key), Change.Kind.COUNTS, owner, owner, spelt, spelt);
    }

    public Counts counts(String key) {
        return sql.first(
                        "select runs, failures from snippet_counts where owner = ? and key = ?",
                        row -> new Counts(row.getInt(1), row.getInt(2)),
                        owner,
                        key)
                .orElse(Counts.NONE);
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

    /**
     * What this owner knows of a text. Runs teach a user alone, since a failure or a result may quote their data. Until
     * they have, a user has what the public library knows, without its failures.
     */
    public Optional<Facts> facts(String digest) {
        return sql.first(
                "select * from snippet_facts where digest in (?, ?) order by length(digest) desc",
                row -> row.getString("digest").equals(factsKey(digest))
                        ? Facts.read(row)
                        : Facts.read(row).withoutFailures(),
                digest,
                factsKey(digest));
    }

    public void remember(String digest, Facts facts) {
        facts.write(sql, factsKey(digest));
        touch(Change.Kind.FACTS, owner, digest);
    }

    private String factsKey(String digest) {
        return owner.equals(PUBLIC) ? digest : digest + " " + owner;
    }

    private Optional<Snippet> inForce(String key) {
        return sql.first("""
                        select * from snippet_versions where owner = ? and key = ? and state <> 'CANDIDATE'
                        order by version desc limit 1
                        """, Library::read, owner, key).filter(version -> version.state() == State.SAVED);
    }

    private List<String> formerNames(String key) {
        return sql.list(
                "select name from former_snippet_names where owner = ? and key = ? order by former_key",
                row -> row.getString(1),
                owner,
                key);
    }

    private void forgetFormerName(String key) {
        sql.update("delete from former_snippet_names where owner = ? and former_key = ?", owner, key);
    }

    private void move(Snippet snippet, String key) {
        forgetFormerName(key);
        // A file that had the name may have left counts.
        sql.update("delete from snippet_counts where owner = ? and key = ?", owner, key);
        for (String table : List.of("snippet_versions", "snippet_counts", "former_snippet_names")) {
            sql.update("update " + table + " set key = ? where owner = ? and key = ?", key, owner, snippet.key());
        }
        sql.update("insert into former_snippet_names values (?, ?, ?, ?)", owner, snippet.key(), snippet.name(), key);
        formerNames(key).forEach(name -> touch(Change.Kind.VERSIONS, owner, Header.keyOf(name)));
    }

    /** What is known of a text holds for it under any name. */
    private String sourceNamed(String source, String name) {
        String renamed = Header.renamed(source, name);
        if (!renamed.equals(source)) {
            facts(Json.digest(source)).ifPresent(known -> remember(Json.digest(renamed), known));
        }
        return renamed;
    }

    private void touch(Change.Kind kind, String whose, String subject) {
        sql.queue(NEXT_REVISION);
        sql.queue(NOTE_CHANGE.formatted("?"), kind, whose, subject);
    }

    private static Snippet read(Row row) throws SQLException {
        String source = row.getString("source");
        return new Snippet(
                Header.ofStored(source),
                source,
                Author.valueOf(row.getString("author")),
                State.valueOf(row.getString("state")),
                row.getInt("version"),
                row.getString("origin_run"),
                Instant.ofEpochMilli(row.getLong("saved_at")),
                row.getString("owner"));
    }
}
