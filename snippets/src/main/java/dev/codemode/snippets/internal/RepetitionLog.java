package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Which shapes of one owner's scripts have been seen to work, and which became snippets. Within one transaction. */
public record RepetitionLog(Sql sql, String owner) {

    /** A successful run. The literals are an array, in the order of its text. */
    public record Success(String run, JsonNode literals, String resultDigest, JsonNode resultSchema) {}

    /** The snippet that a shape became. The slots say which literals became which of its parameters. */
    public record Promoted(String key, JsonNode slots) {}

    public void add(String shape, Success success) {
        sql.update(
                "insert into sightings (run, shape, literals, result_digest, result_schema, owner) values (?, ?, ?, ?, ?, ?)",
                success.run(),
                shape,
                Json.write(success.literals()),
                success.resultDigest(),
                Json.write(success.resultSchema()),
                owner);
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
        sql.update("delete from sightings where shape = ? and owner = ?", shape, owner);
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
    }
}
