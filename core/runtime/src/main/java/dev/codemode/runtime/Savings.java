package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.store.Sql;
import java.time.LocalDate;
import java.time.ZoneOffset;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** An estimate of the tokens that runs kept out of models' contexts, by user and day. */
final class Savings {
    private static final int CHARS_PER_TOKEN = 4;

    private Savings() {}

    /** Called directly, the tools' arguments and results would have passed through the model. */
    static void add(Sql sql, User user, long toolChars, long scriptAndReplyChars) {
        sql.update("""
                insert into savings values (?, ?, 1, ?) on conflict (owner, day) do update
                set runs = savings.runs + 1, tokens = savings.tokens + excluded.tokens
                """, user.name(), today().toEpochDay(), (toolChars - scriptAndReplyChars) / CHARS_PER_TOKEN);
    }

    static JsonNode byDay(Sql sql, User user, int days) {
        LocalDate first = today().minusDays(days - 1L);
        ArrayNode all = Json.array();
        first.datesUntil(first.plusDays(days))
                .forEach(day -> all.addObject()
                        .put("day", day.toString())
                        .put("runs", 0)
                        .put("tokens", 0));
        sql.list(
                "select day, sum(runs), sum(tokens) from savings where day >= ? and day < ? and (? = 1 or owner = ?) group by day",
                row -> all.path((int) (row.getLong(1) - first.toEpochDay()))
                        .asObject()
                        .put("runs", row.getLong(2))
                        .put("tokens", row.getLong(3)),
                first.toEpochDay(),
                first.toEpochDay() + days,
                user.isAdmin(),
                user.name());
        return all;
    }

    private static LocalDate today() {
        return LocalDate.now(ZoneOffset.UTC);
    }
}
