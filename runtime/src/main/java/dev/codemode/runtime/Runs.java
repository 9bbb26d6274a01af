package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The journal as a person sees it, and their say on paused runs. No script or agent tool leads here. */
public final class Runs {
    private final Services services;

    Runs(Services services) {
        this.services = services;
    }

    /** An array of the latest runs, newest first. */
    public JsonNode list(int limit) {
        List<ObjectNode> runs = services.database()
                .read(sql -> sql.list("""
                select *, (select count(*) from calls where run = runs.id) as call_count
                from runs order by sequence desc limit ?
                """, row -> summary(row).put("calls", row.getInt("call_count")), limit));
        return Json.array().addAll(runs);
    }

    /**
     * A run with its code and its calls.
     *
     * @throws IllegalArgumentException if the journal has no such run
     */
    public JsonNode show(String run) {
        return services.secrets().redact(services.database().<JsonNode>read(sql -> {
            ObjectNode shown = sql.first(
                            "select runs.*, seed from runs join families on family = families.id where runs.id = ?",
                            this::details,
                            run)
                    .orElseThrow(() -> unknown(run));
            long start = sql.number("select started_at from runs where id = ?", run);
            shown.putArray("calls")
                    .addAll(sql.list(
                            "select * from calls where run = ? order by number", row -> call(row, start), run));
            return shown;
        }));
    }

    /**
     * Approves the calls that the run is waiting with, each to be sent once, and returns them as an array.
     *
     * @throws IllegalArgumentException if the journal has no such run, or it is waiting for nothing
     */
    public JsonNode approve(String run) {
        return decide(run, Approver.Decision.APPROVED);
    }

    /** Like {@link #approve}, but on resuming the calls fail with {@code DENIED}. */
    public JsonNode reject(String run) {
        return decide(run, Approver.Decision.REJECTED);
    }

    static IllegalArgumentException unknown(String run) {
        return new IllegalArgumentException("there is no run " + run + " in the journal");
    }

    /** Only the calls of the very run that is named, since those are the ones that the person has seen. */
    private JsonNode decide(String run, Approver.Decision decision) {
        return services.database().write(sql -> {
            Journal.Family family = services.journal().familyOf(sql, run).orElseThrow(() -> unknown(run));
            List<PastCall> pending = PastCall.inFamily(sql, family.id()).stream()
                    .filter(call -> call.state() == CallState.PENDING
                            && !call.decision().equals("USED"))
                    .toList();
            ArrayNode decided = Json.array();
            for (PastCall call :
                    pending.stream().filter(own -> own.run().equals(run)).toList()) {
                record(sql, call, decision, pending);
                decided.addObject()
                        .put("tool", call.tool())
                        .set(
                                "args",
                                services.secrets().redact(Json.parse(call.argumentsJson(sql, services.secrets()))));
            }
            if (decided.isEmpty()) {
                throw new IllegalArgumentException(run + " is not waiting for approval"
                        + (pending.isEmpty()
                                ? ""
                                : "; a resume of it is: " + pending.getLast().run()));
            }
            return decided;
        });
    }

    /** The same call may be pending in several runs of a family, and the latest word on it holds for all. */
    private static void record(Sql sql, PastCall call, Approver.Decision decision, List<PastCall> pending) {
        pending.stream()
                .filter(same -> same.digest().equals(call.digest()) && same.occurrence() == call.occurrence())
                .forEach(same -> sql.update("update calls set decision = ? where id = ?", decision, same.id()));
    }

    private ObjectNode summary(ResultSet row) throws SQLException {
        RunState state = RunState.valueOf(row.getString("state"));
        boolean interrupted =
                state == RunState.RUNNING && !services.journal().locks().isHeld(row.getString("family"));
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
        if (row.getBoolean("dry_run")) {
            run.put("dryRun", true);
        }
        if (row.getObject("result_index") != null) {
            run.put("index", row.getInt("result_index"));
        }
        if (!row.getString("error_code").isEmpty()) {
            run.putObject("error")
                    .put("code", row.getString("error_code"))
                    .put("message", row.getString("error_message"));
        }
        return run;
    }

    private ObjectNode details(ResultSet row) throws SQLException {
        ObjectNode run = summary(row).put("seed", row.getString("seed")).put("code", text(row, "code"));
        return text(row, "argument").isEmpty() ? run : run.set("arg", Json.parse(text(row, "argument")));
    }

    private ObjectNode call(ResultSet row, long runStart) throws SQLException {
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

    private static void putDuration(ResultSet row, ObjectNode target) throws SQLException {
        if (row.getObject("ended_at") != null) {
            target.put("durationMs", row.getLong("ended_at") - row.getLong("started_at"));
        }
    }

    private String text(ResultSet row, String column) throws SQLException {
        return services.secrets().unseal(row.getString(column));
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
