package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.store.Row;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The journal as a person sees it, and their say on paused runs. No script or agent tool leads here. A user has their
 * own runs, and an admin everybody's.
 */
public final class Runs {
    private final Services services;

    Runs(Services services) {
        this.services = services;
    }

    /** An array of the latest runs, newest first. */
    public JsonNode list(int limit) {
        return list("1 = 1", limit);
    }

    /** Like {@link #list}, of those that wait for approval. */
    public JsonNode waiting(int limit) {
        return list(Approvals.IS_WAITING, limit);
    }

    /** An array of {@code {day, runs, tokens}}, up to today in UTC. The tokens are an estimate of those saved. */
    public JsonNode savings(int days) {
        return services.database().read(sql -> Savings.byDay(sql, services.user(), days));
    }

    /**
     * A run with its code and its calls.
     *
     * @throws IllegalArgumentException if the journal has no such run
     */
    public JsonNode show(String run) {
        return services.secrets().redact(services.database().<JsonNode>read(sql -> {
            ObjectNode shown = sql.first(
                            "select runs.*, seed from runs join families on family = families.id where runs.id = ? and (? = 1 or owner = ?)",
                            this::details,
                            run,
                            services.user().isAdmin(),
                            services.user().name())
                    .orElseThrow(() -> unknown(run));
            long start = sql.number("select started_at from runs where id = ?", run);
            if (Approvals.isWaiting(sql, run)) {
                shown.put("waiting", true);
            }
            shown.putArray("calls")
                    .addAll(sql.list(
                            "select * from calls where run = ? order by number", row -> call(row, start), run));
            return shown;
        }));
    }

    /**
     * Approves the calls that the run is waiting with, each to be sent once, and returns them as an array.
     *
     * @throws IllegalArgumentException if the journal has no such run, it is waiting for nothing, or the user may not
     *     decide on it
     */
    public JsonNode approve(String run) {
        return decide(run, Approver.Decision.APPROVED);
    }

    /** Like {@link #approve}, but on resuming the calls fail with {@code DENIED}. */
    public JsonNode reject(String run) {
        return decide(run, Approver.Decision.REJECTED);
    }

    static IllegalArgumentException unknown(String run) {
        return new NotFoundException("there is no run " + run + " in the journal");
    }

    private JsonNode decide(String run, Approver.Decision decision) {
        return services.database().write(sql -> new Approvals(services, sql).decide(run, decision));
    }

    private JsonNode list(String condition, int limit) {
        User user = services.user();
        String query = """
                select id, family, owner, session, dry_run, state, error_code, error_message, result_index, started_at,
                       ended_at, (select count(*) from calls where run = runs.id) as call_count
                from runs where %s and %s order by sequence desc limit ?
                """.formatted(user.isAdmin() ? "? = ''" : "owner = ?", condition);
        List<ObjectNode> runs = services.database()
                .read(sql -> sql.list(
                        query,
                        row -> summary(row).put("calls", row.getInt("call_count")),
                        user.isAdmin() ? "" : user.name(),
                        limit));
        return Json.array().addAll(runs);
    }

    private ObjectNode summary(Row row) throws SQLException {
        RunState state = RunState.valueOf(row.getString("state"));
        boolean interrupted =
                state == RunState.RUNNING && !services.database().locks().isHeld(row.getString("family"));
        ObjectNode run = Json.object()
                .put("run", row.getString("id"))
                .put("state", interrupted ? "interrupted" : lowerCase(state.name()))
                .put(
                        "startedAt",
                        Instant.ofEpochMilli(row.getLong("started_at")).toString())
                .put("session", row.getString("session"));
        putDuration(row, run);
        if (!row.getString("family").equals(row.getString("id"))) {
            run.put("resumes", row.getString("family"));
        }
        if (!row.getString("owner").isEmpty()) {
            run.put("user", row.getString("owner"));
        }
        if (row.getBoolean("dry_run")) {
            run.put("dryRun", true);
        }
        if (row.has("result_index")) {
            run.put("index", row.getInt("result_index"));
        }
        if (!row.getString("error_code").isEmpty()) {
            run.putObject("error")
                    .put("code", row.getString("error_code"))
                    .put("message", row.getString("error_message"));
        }
        return run;
    }

    private ObjectNode details(Row row) throws SQLException {
        ObjectNode run = summary(row).put("seed", row.getString("seed")).put("code", text(row, "code"));
        return text(row, "argument").isEmpty() ? run : run.set("arg", Json.parse(text(row, "argument")));
    }

    private ObjectNode call(Row row, long runStart) throws SQLException {
        ObjectNode call = Json.object()
                .put("tool", row.getString("tool"))
                .put("state", lowerCase(row.getString("state")))
                .put("writes", row.getBoolean("writes"))
                .put("line", row.getInt("line"))
                .put("startMs", row.getLong("started_at") - runStart)
                .set("args", Json.parse(text(row, "arguments")));
        putDuration(row, call);
        if (!row.getString("decision").isEmpty()) {
            call.put("decision", lowerCase(row.getString("decision")));
        }
        String result = text(row, "result");
        if (!result.isEmpty()) {
            ToolResult answer = new ToolResult(Json.parse(result));
            call.set("result", answer.raw());
            if (answer.isError()) {
                call.putObject("error").put("code", "TOOL_ERROR").put("message", answer.text());
            }
        }
        if (!row.getString("failure").isEmpty()) {
            call.set("error", ((ObjectNode) Json.parse(text(row, "failure"))).retain("code", "message"));
        }
        return call;
    }

    private static void putDuration(Row row, ObjectNode target) throws SQLException {
        if (row.has("ended_at")) {
            target.put("durationMs", row.getLong("ended_at") - row.getLong("started_at"));
        }
    }

    private String text(Row row, String column) throws SQLException {
        return services.secrets().unseal(row.getString(column));
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
