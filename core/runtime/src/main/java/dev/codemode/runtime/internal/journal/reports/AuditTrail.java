package dev.codemode.runtime.internal.journal.reports;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.journal.AuditEntry;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Row;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Who called and approved what, oldest first. A user gets what they did and what was decided on their runs, and an admin all. */
public record AuditTrail(Database database, Identity user) {
    private static final int MAX_PAGE = 10_000;
    private static final Pattern CURSOR = Pattern.compile("(\\d{1,15})-(.+)");

    private record Line(String cursor, JsonNode json) {}

    /** For a further page, {@code after} is the {@code next} of the one before. */
    public JsonNode page(Instant since, Instant until, Optional<String> actor, Optional<String> after, int limit) {
        if (limit < 1 || limit > MAX_PAGE) {
            throw new IllegalArgumentException("the limit must be from 1 to " + MAX_PAGE);
        }
        Matcher cursor = CURSOR.matcher(after.orElse("0-!"));
        if (!cursor.matches()) {
            throw new IllegalArgumentException("after must be the next of an earlier page");
        }
        long at = Long.parseLong(cursor.group(1));
        List<Line> lines = database.peek(sql -> sql.list(
                """
                select * from audit where at >= ? and at < ? and (at > ? or id > ?)
                and (? = 1 or actor = ? or owner = ?) and (? = 0 or actor = ?) order by at, id limit ?
                """,
                row -> new Line(row.getLong("at") + "-" + row.getString("id"), describe(row)),
                Math.max(at, since.toEpochMilli()),
                until.toEpochMilli(),
                at,
                cursor.group(2),
                user.isAdmin(),
                user.name(),
                user.name(),
                actor.isPresent(),
                actor.orElse(""),
                limit + 1));
        ObjectNode page = Json.object();
        page.putArray("entries")
                .addAll(lines.stream().limit(limit).map(Line::json).toList());
        return lines.size() > limit ? page.put("next", lines.get(limit - 1).cursor()) : page;
    }

    private static JsonNode describe(Row row) throws SQLException {
        ObjectNode json = Json.object()
                .put("at", Instant.ofEpochMilli(row.getLong("at")).toString())
                .put("user", row.getString("actor"))
                .put("event", row.getString("event").toLowerCase(Locale.ROOT))
                .put("subject", row.getString("subject"))
                .put("outcome", row.getString("outcome").toLowerCase(Locale.ROOT));
        if (!row.getString("run").isEmpty()) {
            json.put("run", row.getString("run"));
        }
        if (row.getString("event").equals(AuditEntry.Event.DECISION.name())) {
            json.put("for", row.getString("owner"));
        }
        return row.getString("excerpt").isEmpty()
                ? json
                : json.set("args", Json.parseOrString(row.getString("excerpt")));
    }
}
