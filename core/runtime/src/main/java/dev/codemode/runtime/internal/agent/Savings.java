package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.LocalDate;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** An estimate of the tokens that runs kept out of models' contexts, by user and day. */
public record Savings(Database database, ModelTraffic traffic, Identity user) implements RunListener {

    /** Called directly, the tools' arguments and results would have passed through the model. */
    @Override
    public void onEnd(Sql sql, FinishedRun finished) {
        traffic.add(sql, user.name(), 1, finished.toolChars() / ModelTraffic.CHARS_PER_TOKEN);
    }

    /** Counts what the user's model has written, or is given to read. */
    public void spend(long chars) {
        traffic.count(user.name(), chars);
    }

    public JsonNode byDay(int days) {
        traffic.store();
        return database.read(sql -> byDay(sql, days));
    }

    private JsonNode byDay(Sql sql, int days) {
        LocalDate first = traffic.today().minusDays(days - 1L);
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
}
