package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** An estimate of the tokens that runs kept out of models' contexts, by user and day. */
public record Savings(Database database, Limits limits, Identity user, InstantSource clock) implements RunListener {
    private static final int CHARS_PER_TOKEN = 4;

    /** Called directly, the tools' arguments and results would have passed through the model. */
    @Override
    public void onEnd(Sql sql, FinishedRun finished) {
        int replyChars = finished.outcome().ending() instanceof Outcome.Returned(String json)
                ? Math.min(json.length(), limits.get(Limit.OUTPUT_CHARS))
                : 0;
        long scriptChars = (long) finished.run().code().length()
                + finished.run().argumentJson().length();
        sql.queue(
                """
                insert into savings values (?, ?, 1, ?) on conflict (owner, day) do update
                set runs = savings.runs + 1, tokens = savings.tokens + excluded.tokens
                """,
                user.name(),
                today().toEpochDay(),
                (finished.toolChars() - scriptChars - replyChars) / CHARS_PER_TOKEN);
    }

    public JsonNode byDay(int days) {
        return database.read(sql -> byDay(sql, days));
    }

    private JsonNode byDay(Sql sql, int days) {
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

    private LocalDate today() {
        return LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    }
}
