package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Row;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The journal as JSON, for a person. A user sees their own runs, and an admin everybody's. */
public record RunReports(Database database, Secrets secrets, Identity user) {
    public JsonNode list(int limit) {
        return list("1 = 1", limit);
    }

    public JsonNode waiting(int limit) {
        return list(Approvals.IS_WAITING, limit);
    }

    public JsonNode show(String run) {
        return secrets.redact(database.<JsonNode>read(sql -> {
            ObjectNode shown = sql.first(
                            "select runs.*, seed from runs join families on family = families.id where runs.id = ? and (? = 1 or runs.owner = ?)",
                            this::details,
                            run,
                            user.isAdmin(),
                            user.name())
                    .orElseThrow(() -> Journal.noSuchRun(run));
            long start = sql.number("select started_at from runs where id = ?", run);
            if (Approvals.isWaiting(sql, run)) {
                shown.put("waiting", true);
            }
            List<ApprovalRequest> requests = new ApprovalRequests(sql, secrets).ofRun(run);
            requests.forEach(request -> shown.withArrayProperty("approvals").add(describe(request)));
            shown.putArray("calls")
                    .addAll(sql.list(
                            "select * from calls where run = ? order by number",
                            row -> call(row, start, requests),
                            run));
            return shown;
        }));
    }

    private JsonNode list(String condition, int limit) {

        String query = """
                select id, family, owner, session, intent, dry_run, state, error_code, error_message, result_index, started_at,
                       ended_at, (select count(*) from calls where run = runs.id and calls.state <> 'CHECKED') as call_count
                from runs where %s and %s order by sequence desc limit ?
                """.formatted(user.isAdmin() ? "? = ''" : "owner = ?", condition);
        List<ObjectNode> runs = database.read(sql -> sql.list(
                query,
                row -> summary(row).put("calls", row.getInt("call_count")),
                user.isAdmin() ? "" : user.name(),
                limit));
        return Json.array().addAll(runs);
    }

    private ObjectNode summary(Row row) throws SQLException {
        RunState state = RunState.valueOf(row.getString("state"));
        boolean interrupted = state == RunState.RUNNING && !database.locks().isHeld(row.getString("family"));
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
        if (!row.getString("intent").isEmpty()) {
            run.put("intent", row.getString("intent"));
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

    private ObjectNode call(Row row, long runStart, List<ApprovalRequest> requests) throws SQLException {
        ObjectNode call = Json.object()
                .put("tool", row.getString("tool"))
                .put("state", lowerCase(row.getString("state")))
                .put("writes", row.getBoolean("writes"))
                .put("line", row.getInt("line"))
                .put("startMs", row.getLong("started_at") - runStart)
                .set("args", Json.parse(text(row, "arguments")));
        putDuration(row, call);
        if (row.getString("state").equals(CallState.PENDING.name())) {
            decisionOn(row.getString("digest"), row.getInt("occurrence"), requests)
                    .ifPresent(decision -> call.put("decision", decision));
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

    private static Optional<String> decisionOn(String digest, int occurrence, List<ApprovalRequest> requests) {
        return requests.stream()
                .filter(request -> request.decision() != Decision.UNDECIDED)
                .flatMap(request -> request.calls().stream()
                        .filter(call -> call.digest().equals(digest) && call.occurrence() == occurrence)
                        .map(call -> call.spent()
                                ? "used"
                                : lowerCase(request.decision().name())))
                .findFirst();
    }

    private static ObjectNode describe(ApprovalRequest request) {
        ObjectNode json =
                Json.object().put("decision", lowerCase(request.decision().name()));
        request.decidedAt()
                .ifPresent(time -> json.put("by", request.decidedBy().isEmpty() ? "local" : request.decidedBy())
                        .put("at", time.toString()));
        if (request.rest()) {
            json.put("rest", true);
        }
        if (!request.forecast().cutShort().isEmpty()) {
            json.put("cutShort", request.forecast().cutShort());
        }
        request.calls()
                .forEach(call -> json.withArrayProperty("calls")
                        .addObject()
                        .put("number", call.number())
                        .put("tool", call.tool())
                        .set("args", call.arguments()));
        return json;
    }

    private static void putDuration(Row row, ObjectNode target) throws SQLException {
        if (row.has("ended_at")) {
            target.put("durationMs", row.getLong("ended_at") - row.getLong("started_at"));
        }
    }

    private String text(Row row, String column) throws SQLException {
        return secrets.unseal(row.getString(column));
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
