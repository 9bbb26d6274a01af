package dev.codemode.runtime.internal.journal.reports;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.ApprovalRequests;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** All that the journal has of one run. */
public record RunReports(Database database, Secrets secrets, RunList list) {
    /** A run may have thousands of calls, with megabytes each. */
    private static final int OUTLINE_BYTES = 4000;

    public JsonNode show(String run) {
        return report(run, Integer.MAX_VALUE, 0);
    }

    /** Without the large values of its calls, but for the call of this number. */
    public JsonNode outline(String run, int wholeCall) {
        return report(run, OUTLINE_BYTES, wholeCall);
    }

    /** The job that the run is an attempt of. */
    public Optional<String> jobOf(String run) {
        return database.read(sql ->
                list.chainOf(sql, run).stream().findFirst().flatMap(first -> jobOf(sql, Json.text(first.path("run")))));
    }

    private JsonNode report(String run, int maxBytes, int wholeCall) {
        return secrets.redact(database.<JsonNode>read(sql -> {
            List<ObjectNode> chain = list.chainOf(sql, run);
            ObjectNode shown = chain.stream()
                    .filter(member -> Json.text(member.path("run")).equals(run))
                    .findFirst()
                    .orElseThrow(() -> Journal.noSuchRun(run))
                    .deepCopy();
            addScript(sql, run, shown);
            addOutput(sql, run, shown);
            addRelations(sql, Json.text(chain.getFirst().path("run")), shown);
            List<ApprovalRequest> requests = new ApprovalRequests(sql, secrets).ofRun(run);
            requests.forEach(request -> shown.withArrayProperty("approvals").add(describe(sql, request)));
            long start = Instant.parse(Json.text(shown.path("startedAt"))).toEpochMilli();
            boolean isRunning = Json.text(shown.path("state")).equals("running");
            shown.putArray("calls")
                    .addAll(new CallReports(sql, secrets, run, start, isRunning, requests).list(maxBytes, wholeCall));
            shown.putArray("chain").addAll(chain);
            return shown;
        }));
    }

    private void addScript(Sql sql, String run, ObjectNode shown) {
        sql.list(
                "select seed, code, argument, error_hint from runs join families on family = families.id where runs.id = ?",
                row -> {
                    shown.put("seed", row.getString("seed")).put("code", secrets.unseal(row.getString("code")));
                    if (!row.getString("error_hint").isEmpty()) {
                        shown.withObjectProperty("error").put("hint", row.getString("error_hint"));
                    }
                    return setIfStored(shown, "arg", row.getString("argument"));
                },
                run);
    }

    private void addOutput(Sql sql, String run, ObjectNode shown) {
        shown.putArray("logs");
        sql.list(
                "select * from run_outputs where run = ?",
                row -> {
                    setIfStored(shown, "logs", row.getString("logs"));
                    setIfStored(shown, "warnings", row.getString("warnings"));
                    return setIfStored(shown, "result", row.getString("result"));
                },
                run);
        if (!shown.has("result") && shown.has("index")) {
            sql.list(
                    "select json from results where session = ? and position = ?",
                    row -> setIfStored(shown, "result", row.getString(1)),
                    Identity.qualify(Json.text(shown.path("user")), Json.text(shown.path("session"))),
                    shown.path("index").intValue());
        }
    }

    private static void addRelations(Sql sql, String chain, ObjectNode shown) {
        jobOf(sql, chain).ifPresent(job -> shown.put("job", job));
        sql.list(
                "select target from undo_attempts where attempt = ?",
                row -> shown.put("undoes", row.getString(1)),
                chain);
        sql.list("""
                select max(sequence), attempt from undo_attempts join runs on family = attempt
                where target = ? and dry_run = 0 group by attempt order by 1
                """, row -> shown.withArrayProperty("undos").add(row.getString(2)), chain);
        shown.put(
                "writesSent",
                sql.number(
                        "select count(*) from runs join calls on run = runs.id where family = ? and writes = 1 and calls.state in ('DONE', 'UNKNOWN')",
                        chain));
    }

    private static Optional<String> jobOf(Sql sql, String chain) {
        return sql.first("select id from jobs where family = ?", row -> row.getString(1), chain);
    }

    private ObjectNode describe(Sql sql, ApprovalRequest request) {
        ObjectNode json = Json.object()
                .put("decision", RunList.lowerCase(request.decision().name()));
        request.decidedAt()
                .ifPresent(time -> json.put("by", request.decidedBy().isEmpty() ? "local" : request.decidedBy())
                        .put("at", time.toString()));
        if (request.rest()) {
            json.put("rest", true);
        }
        if (!request.forecast().cutShort().isEmpty()) {
            json.put("cutShort", request.forecast().cutShort());
        }
        Map<Integer, String> differences = new HashMap<>();
        sql.list(
                        "select number, difference from foreseen_calls where request = ? and difference <> ''",
                        row -> Map.entry(row.getInt(1), row.getString(2)),
                        request.id())
                .forEach(found -> differences.put(found.getKey(), found.getValue()));
        for (ForeseenCall call : request.calls()) {
            ObjectNode entry = json.withArrayProperty("calls")
                    .addObject()
                    .put("number", call.number())
                    .put("tool", call.tool())
                    .set("args", call.arguments());
            setIfStored(entry, "change", differences.getOrDefault(call.number(), ""));
        }
        return json;
    }

    private ObjectNode setIfStored(ObjectNode target, String field, String sealedJson) {
        return sealedJson.isEmpty() ? target : target.set(field, Json.parse(secrets.unseal(sealedJson)));
    }
}
