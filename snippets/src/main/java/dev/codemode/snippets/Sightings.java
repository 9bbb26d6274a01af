package dev.codemode.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Which shapes of one owner's scripts have been seen to work, and which became snippets. Within one transaction. */
public record Sightings(Sql sql, String owner) {

    /** A successful run. The literals are an array, in the order of its text. */
    public record Sighting(String run, JsonNode literals, String resultDigest, JsonNode resultSchema) {}

    /** See {@link Template#slots}. */
    public record Promoted(String key, JsonNode slots) {}

    public void add(String shape, Sighting sighting) {
        sql.update(
                "insert into sightings (run, shape, literals, result_digest, result_schema, owner) values (?, ?, ?, ?, ?, ?)",
                sighting.run(),
                shape,
                Json.write(sighting.literals()),
                sighting.resultDigest(),
                Json.write(sighting.resultSchema()),
                owner);
    }

    /** Oldest first. */
    public List<Sighting> latest(String shape, int count) {
        return sql.list(
                        "select * from sightings where shape = ? and owner = ? order by id desc limit ?",
                        row -> new Sighting(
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
