package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** One user's say on paused runs. */
public record Approvals(Database database, Secrets secrets, CallRecords calls, Identity user, Listener listener) {
    /** Is told, within the same transaction, of each chain on whose calls a person has decided. */
    public interface Listener {
        void onDecided(Sql sql, String chain);
    }

    /** True of a run that has a call on which nobody has decided, and that has not been resumed since. */
    static final String IS_WAITING = """
            state = 'PAUSED' and exists (select 1 from calls where run = runs.id and calls.state = 'PENDING' and decision = '')
            and not exists (select 1 from runs later where later.family = runs.family and later.sequence > runs.sequence)
            """;

    public static boolean isWaiting(Sql sql, String run) {
        return sql.number("select count(*) from runs where id = ? and " + IS_WAITING, run) > 0;
    }

    /** Only the calls of the very run that is named, since those are the ones that the person has seen. */
    public JsonNode decide(String run, Decision decision) {
        return database.write(sql -> decide(sql, run, decision));
    }

    private JsonNode decide(Sql sql, String run, Decision decision) {
        RunChain chain = Journal.chainOf(sql, run)
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> Journal.noSuchRun(run));
        if (!user.mayApproveFor(chain.owner())) {
            throw RequestException.notAllowed(
                    "a token that an agent can use cannot decide on its own name's calls; that takes another admin, or a token with \"person\": true");
        }
        List<PastCall> pending = PastCall.inChain(sql, chain.id()).stream()
                .filter(call ->
                        call.state() == CallState.PENDING && !call.decision().equals("USED"))
                .toList();
        ArrayNode decided = Json.array();
        for (PastCall call :
                pending.stream().filter(own -> own.run().equals(run)).toList()) {
            record(sql, call, decision, pending);
            decided.addObject().put("tool", call.tool()).set("args", secrets.redact(calls.arguments(sql, call)));
        }
        if (decided.isEmpty()) {
            throw new IllegalArgumentException(run + " is not waiting for approval"
                    + (pending.isEmpty()
                            ? ""
                            : "; a resume of it is: " + pending.getLast().run()));
        }
        listener.onDecided(sql, chain.id());
        return decided;
    }

    /** The same call may be pending in several runs of a chain, and the latest word on it holds for all. */
    private static void record(Sql sql, PastCall call, Decision decision, List<PastCall> pending) {
        pending.stream()
                .filter(same -> same.digest().equals(call.digest()) && same.occurrence() == call.occurrence())
                .forEach(same -> sql.update("update calls set decision = ? where id = ?", decision, same.id()));
    }
}
