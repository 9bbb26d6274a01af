package dev.codemode.runtime.internal.journal.reports;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.store.Row;
import dev.codemode.store.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The calls of one run, within one transaction.
 *
 * @param start when the run began, in milliseconds since the epoch
 */
record CallReports(
        Sql sql, Secrets secrets, String run, long start, boolean isRunning, List<ApprovalRequest> requests) {

    /**
     * In the order in which the script made them.
     *
     * @param maxBytes larger arguments and results are left out, and {@code argsBytes} or {@code resultBytes} says so
     * @param whole the number of a call that is exempt from that
     */
    List<ObjectNode> list(int maxBytes, int whole) {
        List<ObjectNode> calls = new ArrayList<>(sql.list("""
                select number, tool, state, writes, line, started_at, ended_at, digest, occurrence, failure,
                    octet_length(arguments) as args_bytes, octet_length(result) as result_bytes,
                    case when number = ? or octet_length(arguments) <= ? then arguments else '' end as arguments,
                    case when number = ? or octet_length(result) <= ? or state = 'FAILED' then result else '' end as result
                from calls where run = ?
                """, this::recorded, whole, maxBytes, whole, maxBytes, run));
        calls.addAll(sql.list(
                "select * from slow_reads s where run = ? and not exists (select 1 from calls where run = s.run and number = s.number)",
                row -> unanswered(call(row, CallState.UNKNOWN.name(), false)),
                run));
        calls.sort(Comparator.comparingInt(call -> call.path("number").intValue()));
        return calls;
    }

    private ObjectNode recorded(Row row) throws SQLException {
        String state = row.getString("state");
        ObjectNode call = call(row, state, row.getBoolean("writes"));
        if (!call.has("args")) {
            call.put("argsBytes", row.getLong("args_bytes"));
        }
        if (!row.has("ended_at")) {
            return unanswered(call);
        }
        call.put("durationMs", row.getLong("ended_at") - row.getLong("started_at"));
        if (state.equals(CallState.PENDING.name())) {
            decisionOn(row.getString("digest"), row.getInt("occurrence"))
                    .ifPresent(decision -> call.put("decision", decision));
        }
        if (!row.getString("result").isEmpty()) {
            ToolResult answer = new ToolResult(json(row, "result"));
            call.set("result", answer.raw());
            if (answer.isError()) {
                call.putObject("error").put("code", "TOOL_ERROR").put("message", answer.text());
            }
        } else if (row.getLong("result_bytes") > 0) {
            call.put("resultBytes", row.getLong("result_bytes"));
        }
        if (!row.getString("failure").isEmpty()) {
            call.set("error", json(row, "failure").asObject().retain("code", "message"));
        }
        return call;
    }

    private ObjectNode call(Row row, String state, boolean writes) throws SQLException {
        ObjectNode call = Json.object()
                .put("number", row.getInt("number"))
                .put("tool", row.getString("tool"))
                .put("state", RunList.lowerCase(state))
                .put("writes", writes)
                .put("line", row.getInt("line"))
                .put("startMs", row.getLong("started_at") - start);
        return row.getString("arguments").isEmpty() ? call : call.set("args", json(row, "arguments"));
    }

    private ObjectNode unanswered(ObjectNode call) {
        return isRunning ? call.put("inFlight", true) : call;
    }

    private Optional<String> decisionOn(String digest, int occurrence) {
        return requests.stream()
                .filter(request -> request.decision() != Decision.UNDECIDED)
                .flatMap(request -> request.calls().stream()
                        .filter(call -> call.digest().equals(digest) && call.occurrence() == occurrence)
                        .map(call -> call.spent()
                                ? "used"
                                : RunList.lowerCase(request.decision().name())))
                .findFirst();
    }

    private JsonNode json(Row row, String column) throws SQLException {
        return Json.parse(secrets.unseal(row.getString(column)));
    }
}
