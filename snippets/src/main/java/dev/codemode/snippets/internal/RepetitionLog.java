package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Which of one owner's scripts have been seen to work, and which became snippets. Within one transaction. */
public record RepetitionLog(Sql sql, String owner) {

    /** A successful run. The literals are an array, in the order of its text. */
    public record Success(String run, JsonNode literals, String resultDigest, JsonNode resultSchema) {}

    /** The snippet that a shape became. The slots say which literals became which of its parameters. */
    public record Promoted(String key, JsonNode slots) {}

    /**
     * What an earlier run is looked up by.
     *
     * @param tools a digest of the owner and of the tools that the run used; only runs with the same are compared
     * @param outline a digest of that and of the result's outline
     * @param words see {@link RunLikeness}
     */
    public record Traits(String tools, String outline, String words) {}

    /** An earlier run that used the same tools. */
    public record Seen(String run, String shape, String resultDigest, String words) {}

    /** A routine that became a snippet: its script before that, and what became of each literal. */
    public record Known(Promoted snippet, String code) {}

    /** Only the last few runs of a shape are kept, so that one script in a loop does not bury the others. */
    public void add(String shape, Success success, Traits traits) {
        sql.lock(owner + " " + shape);
        insert(shape, success, traits);
        sql.queue(
                "delete from sightings where shape = ? and owner = ? and id not in (select id from sightings where shape = ? and owner = ? order by id desc limit ?)",
                shape,
                owner,
                shape,
                owner,
                Routine.RUNS);
    }

    /** The latest runs that used the same tools, and the latest whose results had the same outline too. */
    public List<Seen> alike(Traits traits, int count) {
        Sql.RowReader<Seen> seen = row -> new Seen(
                row.getString("run"), row.getString("shape"), row.getString("result_digest"), row.getString("words"));
        String query = "select run, shape, result_digest, words from sightings where %s = ? order by id desc limit ?";
        return Stream.concat(
                        sql.list(query.formatted("outline"), seen, traits.outline(), count).stream(),
                        sql.list(query.formatted("tools"), seen, traits.tools(), count).stream())
                .distinct()
                .toList();
    }

    /** Whether there is anything to compare a run with, counting itself among the runs. */
    public boolean hasEnough(Traits traits) {
        return alike(traits, Routine.RUNS).size() >= Routine.RUNS
                || !routines(traits, 1).isEmpty();
    }

    /** The latest first. */
    public List<Known> routines(Traits traits, int count) {
        return sql.list(
                "select key, slots, code from routines where tools = ? order by id desc limit ?",
                row -> new Known(
                        new Promoted(row.getString("key"), Json.parse(row.getString("slots"))), row.getString("code")),
                traits.tools(),
                count);
    }

    /** Like a shape, a routine stays known if its snippet is removed. */
    public void addRoutine(Traits traits, Known routine) {
        sql.update(
                "insert into routines (owner, tools, key, slots, code) values (?, ?, ?, ?, ?)",
                owner,
                traits.tools(),
                routine.snippet().key(),
                Json.write(routine.snippet().slots()),
                routine.code());
    }

    /** Whether the run still counts towards a snippet. */
    public boolean has(String run) {
        return sql.number("select count(*) from sightings where run = ?", run) > 0;
    }

    public void forgetRun(String run) {
        sql.queue("delete from sightings where run = ?", run);
    }

    public void add(String shape, Success success) {
        insert(shape, success, new Traits("", "", ""));
    }

    private void insert(String shape, Success success, Traits traits) {
        sql.queue(
                "insert into sightings (run, shape, literals, result_digest, result_schema, owner, tools, outline, words) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                success.run(),
                shape,
                Json.write(success.literals()),
                success.resultDigest(),
                Json.write(success.resultSchema()),
                owner,
                traits.tools(),
                traits.outline(),
                traits.words());
    }

    /** Oldest first. */
    public List<Success> latest(String shape, int count) {
        return sql.list(
                        "select * from sightings where shape = ? and owner = ? order by id desc limit ?",
                        row -> new Success(
                                row.getString("run"),
                                Json.parse(row.getString("literals")),
                                row.getString("result_digest"),
                                Json.parse(row.getString("result_schema"))),
                        shape,
                        owner,
                        count)
                .reversed();
    }

    public void forget(String shape) {
        sql.lock(owner + " " + shape);
        sql.queue("delete from sightings where shape = ? and owner = ?", shape, owner);
    }

    public Optional<Promoted> promoted(String shape) {
        return sql.first(
                "select * from promoted_shapes where shape = ? and owner = ?",
                row -> new Promoted(row.getString("key"), Json.parse(row.getString("slots"))),
                shape,
                owner);
    }

    /** A shape is promoted once. It stays marked if its snippet is removed, or it would just come back. */
    public void markPromoted(String shape, Promoted promoted) {
        sql.update(
                "insert into promoted_shapes values (?, ?, ?, ?)",
                shape,
                promoted.key(),
                Json.write(promoted.slots()),
                owner);
        forget(shape);
    }

    public void rename(String oldKey, String newKey) {
        sql.update("update promoted_shapes set key = ? where key = ? and owner = ?", newKey, oldKey, owner);
        sql.update("update routines set key = ? where key = ? and owner = ?", newKey, oldKey, owner);
    }
}
