package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The stored requests for approval, within one transaction. */
public record ApprovalRequests(Sql sql, Secrets secrets) {
    /** Oldest first. */
    List<ApprovalRequest> inChain(String chain) {
        return select("family = ?", chain);
    }

    public List<ApprovalRequest> ofRun(String run) {
        return select("run = ?", run);
    }

    /** Returns about how many bytes it has stored. */
    long add(ApprovalRequest request, int number) {
        sql.queue(
                "insert into approval_requests values (?, ?, ?, ?, ?, ?, ?, ?)",
                request.id(),
                request.run(),
                number,
                secrets.redact(request.forecast().cutShort()),
                request.decision() == Decision.UNDECIDED ? "" : request.decision(),
                request.rest(),
                request.decidedBy(),
                request.decidedAt().map(Instant::toEpochMilli).orElse(null));
        long bytes = 0;
        for (ForeseenCall call : request.calls()) {
            String arguments = secrets.seal(Json.write(call.arguments()));
            sql.queue(
                    "insert into foreseen_calls values (?, ?, ?, ?, ?, ?, ?, 0, ?, '')",
                    request.id(),
                    call.number(),
                    call.tool(),
                    call.exactTool(),
                    call.digest(),
                    call.occurrence(),
                    call.writes(),
                    arguments);
            bytes += JournalBatch.ROW_BYTES + arguments.length();
        }
        return bytes;
    }

    void decide(ApprovalRequest request, Decision decision, boolean rest, String user, Instant time) {
        sql.queue(
                "update approval_requests set decision = ?, rest = ?, decided_by = ?, decided_at = ? where id = ?",
                decision,
                rest,
                user,
                time.toEpochMilli(),
                request.id());
    }

    /** Adds a line for each of its calls to the audit trail. */
    void audit(ApprovalRequest request, Decision decision, String user, String owner, Instant time) {
        for (ForeseenCall call : request.calls()) {
            new AuditEntry(
                            time.toEpochMilli(),
                            request.id() + "/" + call.number(),
                            user,
                            AuditEntry.Event.DECISION,
                            call.exactTool(),
                            decision.name(),
                            request.run(),
                            owner,
                            secrets.redact(Json.write(call.arguments())))
                    .addTo(sql);
        }
    }

    void spend(ApprovalRequest request, ForeseenCall call) {
        sql.queue("update foreseen_calls set spent = 1 where request = ? and number = ?", request.id(), call.number());
    }

    /**
     * The exact paths of the tools that a person has allowed for the rest of the run. That holds only for the script
     * that they were asked about, and only until it has succeeded.
     */
    Set<String> allowedFor(String chain, NewRun next) {
        return Set.copyOf(sql.list(
                """
                select exact_tool from runs asked
                join approval_requests on run = asked.id join foreseen_calls on request = approval_requests.id
                where family = ? and rest = 1 and code = ? and argument = ? and not exists (
                    select 1 from runs later where later.family = asked.family and later.sequence >= asked.sequence
                    and later.state = 'OK' and later.dry_run = 0)
                """, row -> row.getString(1), chain, secrets.seal(next.code()), secrets.seal(next.argumentJson())));
    }

    private List<ApprovalRequest> select(String condition, String value) {
        return sql.list(
                "select approval_requests.*, dry_run from runs join approval_requests on run = runs.id where "
                        + condition + " order by sequence, number",
                row -> new ApprovalRequest(
                        row.getString("id"),
                        row.getString("run"),
                        row.getBoolean("dry_run"),
                        new Forecast(callsOf(row.getString("id")), row.getString("cut_short")),
                        row.getString("decision").isEmpty()
                                ? Decision.UNDECIDED
                                : Decision.valueOf(row.getString("decision")),
                        row.getBoolean("rest"),
                        row.getString("decided_by"),
                        row.has("decided_at")
                                ? Optional.of(Instant.ofEpochMilli(row.getLong("decided_at")))
                                : Optional.empty()),
                value);
    }

    private List<ForeseenCall> callsOf(String request) {
        return sql.list(
                "select number, tool, exact_tool, digest, occurrence, writes, arguments, spent from foreseen_calls where request = ? order by number",
                row -> new ForeseenCall(
                        row.getInt("number"),
                        row.getString("tool"),
                        row.getString("exact_tool"),
                        row.getString("digest"),
                        row.getInt("occurrence"),
                        row.getBoolean("writes"),
                        Json.parse(secrets.unseal(row.getString("arguments"))),
                        row.getBoolean("spent")),
                request);
    }
}
