package dev.codemode.snippets;

import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.store.Sql;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * Which shapes of one owner's scripts have been seen to work, and which became snippets. Within one transaction.
 *
 * @deprecated The runtime keeps this record itself. The type remains for programs that were built against it.
 */
@Deprecated
public record Sightings(Sql sql, String owner) {
    /** A successful run. The literals are an array, in the order of its text. */
    public record Sighting(String run, JsonNode literals, String resultDigest, JsonNode resultSchema) {}

    /** See {@link Template#slots}. */
    public record Promoted(String key, JsonNode slots) {}

    public void add(String shape, Sighting sighting) {
        log().add(
                        shape,
                        new RepetitionLog.Success(
                                sighting.run(), sighting.literals(), sighting.resultDigest(), sighting.resultSchema()));
    }

    /** Oldest first. */
    public List<Sighting> latest(String shape, int count) {
        return log().latest(shape, count).stream()
                .map(seen -> new Sighting(seen.run(), seen.literals(), seen.resultDigest(), seen.resultSchema()))
                .toList();
    }

    public void forget(String shape) {
        log().forget(shape);
    }

    public Optional<Promoted> promoted(String shape) {
        return log().promoted(shape).map(found -> new Promoted(found.key(), found.slots()));
    }

    public void markPromoted(String shape, Promoted promoted) {
        log().markPromoted(shape, new RepetitionLog.Promoted(promoted.key(), promoted.slots()));
    }

    public void rename(String oldKey, String newKey) {
        log().rename(oldKey, newKey);
    }

    private RepetitionLog log() {
        return new RepetitionLog(sql, owner);
    }
}
