package dev.codemode.runtime.internal.journal;

import static dev.codemode.runtime.internal.journal.JournalBatch.store;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.RunLog.Entry;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Sql;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The form that one run's calls have in the journal and the audit trail. {@link RunLog} says when they are stored. */
record CallRows(Secrets secrets, String run, String owner) {
    /** Nothing was asked of a tool, or of a person, for these. */
    private static final Set<CallState> UNAUDITED = EnumSet.of(CallState.REUSED, CallState.HELD, CallState.CHANGED);

    JournalBatch.Change insert(
            Entry entry,
            CallState state,
            Optional<Failure> failure,
            Optional<ToolResult> result,
            @Nullable Long endedAt) {
        Call call = entry.call();
        ResolvedCall known = entry.resolved();
        return sql -> {
            String arguments = known == null ? call.argumentsJson() : Json.write(known.arguments());
            if (known != null && !UNAUDITED.contains(state)) {
                audit(
                        sql,
                        entry,
                        known,
                        failure.filter(why -> why.code() == ErrorCode.DENIED).isPresent() ? "DENIED" : state.name(),
                        arguments);
            }
            return store(
                    sql,
                    """
                insert into calls (run, number, event_key, tool, exact_tool, digest, occurrence, writes, state, line,
                    started_at, ended_at, failure, arguments, result, instance, reuses)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                """,
                    run,
                    entry.number(),
                    call.key(),
                    known == null
                            ? secrets.redact(call.spelling())
                            : known.tool().path(),
                    known == null ? "" : known.tool().exactPath(),
                    known == null ? "" : known.digest(),
                    known == null ? 0 : known.occurrence(),
                    known != null && known.writes(),
                    state,
                    call.line(),
                    entry.startedAt(),
                    endedAt,
                    textOf(failure),
                    secrets.seal(arguments),
                    jsonOf(result),
                    entry.instance(),
                    entry.reuses());
        };
    }

    long addSlowRead(Sql sql, Entry entry, ResolvedCall read) {
        return store(
                sql,
                "insert into slow_reads values (?, ?, ?, ?, ?, ?)",
                run,
                entry.number(),
                read.tool().path(),
                entry.call().line(),
                entry.startedAt(),
                secrets.seal(Json.write(read.arguments())));
    }

    /** Gives a write, which was stored before it was sent, its outcome. */
    long settle(Sql sql, Entry entry, CallState state, String resultJson, Optional<Failure> failure, long endedAt) {
        return store(
                sql,
                "update calls set state = ?, result = ?, failure = ?, ended_at = ?, instance = ? where run = ? and number = ?",
                state,
                resultJson,
                textOf(failure),
                endedAt,
                entry.instance(),
                run,
                entry.number());
    }

    void settleInAudit(Sql sql, Entry entry, CallState state) {
        AuditEntry.setOutcome(sql, entry.startedAt(), auditId(entry), state.name());
    }

    /** As {@link #jsonOf} made it. */
    String resultOf(Sql sql, Entry entry) {
        return sql.first(
                        "select result from calls where run = ? and number = ?",
                        row -> row.getString(1),
                        run,
                        entry.number())
                .orElseThrow();
    }

    String jsonOf(Optional<ToolResult> result) {
        return result.map(answer -> secrets.seal(Json.write(answer.raw()))).orElse("");
    }

    static Failure readFailure(String json) {
        JsonNode stored = Json.parse(json);
        return new Failure(
                ErrorCode.valueOf(Json.text(stored.path("code"))),
                Json.text(stored.path("message")),
                Json.text(stored.path("hint")),
                0,
                Json.text(stored.path("data")));
    }

    private void audit(Sql sql, Entry entry, ResolvedCall call, String outcome, String arguments) {
        new AuditEntry(
                        entry.startedAt(),
                        auditId(entry),
                        owner,
                        call.writes() ? AuditEntry.Event.WRITE : AuditEntry.Event.READ,
                        call.tool().exactPath(),
                        outcome,
                        run,
                        owner,
                        secrets.redact(arguments))
                .addTo(sql);
    }

    private String auditId(Entry entry) {
        return run + "/" + entry.number();
    }

    private String textOf(Optional<Failure> failure) {
        return failure.map(known -> secrets.seal(writeFailure(known))).orElse("");
    }

    private static String writeFailure(Failure failure) {
        return Json.write(Json.object()
                .put("code", failure.code().name())
                .put("message", failure.message())
                .put("hint", failure.hint())
                .put("data", failure.dataJson()));
    }
}
