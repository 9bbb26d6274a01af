package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** The large parts of the calls in the journal, which are read only when they are needed. */
public record CallRecords(Database database, Secrets secrets) {
    /** What a call came to. */
    public sealed interface Ending {
        /** The tool answered, if only with an error. */
        record Answered(ToolResult result) implements Ending {}

        record Failed(Failure failure) implements Ending {}
    }

    /** The writes that a chain has made, or may have, oldest first. */
    public static List<PastCall> effects(Sql sql, RunChain chain) {
        return PastCall.inChain(sql, chain.id()).stream()
                .filter(PastCall::isEffect)
                .toList();
    }

    public JsonNode arguments(PastCall call) {
        return database.read(sql -> arguments(sql, call));
    }

    public JsonNode arguments(Sql sql, PastCall call) {
        return Json.parse(load(sql, "select arguments from calls where id = ?", call));
    }

    public Ending ending(PastCall call) {
        return database.<Ending>read(sql -> {
            String failure = load(sql, "select failure from calls where id = ?", call);
            return failure.isEmpty()
                    ? new Ending.Answered(
                            new ToolResult(Json.parse(load(sql, "select result from calls where id = ?", call))))
                    : new Ending.Failed(CallRows.readFailure(failure));
        });
    }

    private String load(Sql sql, String query, PastCall call) {
        return secrets.unseal(
                sql.first(query, row -> row.getString(1), call.id()).orElseThrow());
    }
}
