package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.DefaultedArguments;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Database;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Servers' tool lists as last seen, so that showing and searching tools need not start a server. */
public record ToolLists(Database database, Secrets secrets, InstantSource clock) {
    private static final System.Logger LOG = System.getLogger(ToolLists.class.getName());

    /** A server can change without its entry doing so, as one does that a package manager updates. */
    private static final Duration MAX_AGE = Duration.ofDays(7);

    /** A list without this key is from a release that stored {@code false} for every hint that a server left out. */
    private static final String EXACT_HINTS = "exactHints";

    /** After a fingerprint, this names the row with the prompts and resources. */
    private static final String OFFERINGS = " offerings";

    Optional<ToolSource.Listing> load(ToolSource source) {
        return read(source, "")
                .map(list -> new ToolSource.Listing(
                        Json.text(list.path("instructions")),
                        list.path("tools")
                                .valueStream()
                                .map(tool -> list.has(EXACT_HINTS) ? tool : withoutFalseHints(tool))
                                .map(Tool::fromMcp)
                                .map(DefaultedArguments::madeOptionalIn)
                                .toList()));
    }

    Optional<Offerings.Lists> loadOfferings(ToolSource source) {
        return read(source, OFFERINGS).map(json -> Json.mapper().treeToValue(json, Offerings.Lists.class));
    }

    void saveOfferings(ToolSource source, Offerings.Lists lists) {
        write(source, OFFERINGS, lists);
    }

    private Optional<JsonNode> read(ToolSource source, String part) {
        String fingerprint = source.fingerprint();
        return fingerprint.isEmpty()
                ? Optional.empty()
                : database.peek(sql -> sql.first(
                                "select json from tool_lists where fingerprint = ? and seen_at > ?",
                                row -> row.getString(1),
                                fingerprint + part,
                                oldest()))
                        .map(json -> Json.parse(secrets.unseal(json)));
    }

    private static JsonNode withoutFalseHints(JsonNode tool) {
        if (tool.path("annotations") instanceof ObjectNode hints) {
            hints.removeIf(hint -> !Json.isTrue(hint));
        }
        return tool;
    }

    void save(ToolSource source, ToolSource.Listing listing) {
        if (source.fingerprint().isEmpty()) {
            return;
        }
        ObjectNode json =
                Json.object().put("instructions", listing.instructions()).put(EXACT_HINTS, true);
        json.putArray("tools")
                .addAll(listing.tools().stream().<JsonNode>map(Tool::toMcp).toList());
        write(source, "", json);
    }

    private void write(ToolSource source, String part, Object json) {
        String fingerprint = source.fingerprint();
        if (fingerprint.isEmpty()) {
            return;
        }
        try {
            database.send(sql -> {
                sql.queue("delete from tool_lists where seen_at <= ?", oldest());
                sql.queue(
                        "insert into tool_lists values (?, ?, ?) on conflict (fingerprint) do update set seen_at = excluded.seen_at, json = excluded.json",
                        fingerprint + part,
                        clock.millis(),
                        secrets.seal(Json.write(json)));
            });
        } catch (StoreException e) {
            LOG.log(WARNING, "cannot store the tools of {0}: {1}", source.name(), e.getMessage());
        }
    }

    void forgetAll() {
        database.send(sql -> sql.queue("delete from tool_lists"));
    }

    private long oldest() {
        return clock.millis() - MAX_AGE.toMillis();
    }
}
