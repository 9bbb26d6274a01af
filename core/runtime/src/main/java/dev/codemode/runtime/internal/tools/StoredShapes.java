package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.typegen.Shapes;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * The learned shapes of results, as one user has them: their own, and else what two users have in common. A field's name
 * may be somebody's data, so one that only a single user has seen is never shown to another.
 */
record StoredShapes(Database database, String owner) {
    /** No user's name. */
    private static final String COMMON = " ";

    private static final int COMPARED_USERS = 8;

    /** By tool, as JSON. */
    Map<String, String> all() {
        Map<String, String> schemas = new HashMap<>();
        database.peek(sql -> sql.list(
                        "select tool, schema from observed_results where owner in (?, ?) order by case owner when ? then 0 else 1 end",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        COMMON,
                        owner,
                        COMMON))
                .forEach(entry -> schemas.put(entry.getKey(), entry.getValue()));
        return schemas;
    }

    /**
     * @param update is given the stored shape, if there is one
     * @param isShared false for a tool whose server each user has to themselves
     */
    void learn(String tool, Function<Optional<JsonNode>, JsonNode> update, boolean isShared) {
        Optional<JsonNode> changed = change(owner, tool, update);
        if (changed.isEmpty() || !isShared || owner.isEmpty()) {
            return;
        }
        database
                .peek(sql -> sql.list(
                        "select schema from observed_results where tool = ? and owner not in ('', ?, ?) limit ?",
                        row -> row.getString(1),
                        tool,
                        COMMON,
                        owner,
                        COMPARED_USERS))
                .stream()
                .map(other -> Shapes.inCommon(changed.get(), Json.parse(other)))
                .reduce(Shapes::merge)
                .ifPresent(common -> change(
                        COMMON,
                        tool,
                        known -> known.map(old -> Shapes.merge(old, common)).orElse(common)));
    }

    /** Returns the new shape, if it differs. It is worked out with no lock held, and again if another process was quicker. */
    private Optional<JsonNode> change(String whose, String tool, Function<Optional<JsonNode>, JsonNode> update) {
        while (true) {
            Optional<String> stored = database.peek(sql -> sql.first(
                    "select schema from observed_results where owner = ? and tool = ?",
                    row -> row.getString(1),
                    whose,
                    tool));
            Optional<JsonNode> before = stored.map(Json::parse);
            JsonNode after = update.apply(before);
            if (before.equals(Optional.of(after))) {
                return Optional.empty();
            }
            String json = Json.write(after);
            int changed = database.commit(sql -> sql.update("""
                    insert into observed_results values (?, ?, ?) on conflict (owner, tool)
                    do update set schema = excluded.schema where observed_results.schema = ?
                    """, whose, tool, json, stored.orElse("")));
            if (changed > 0) {
                return Optional.of(after);
            }
        }
    }
}
