package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.store.Sql;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** A person's say on paused runs, within one transaction. */
record Approvals(Services services, Sql sql) {
    /** True of a run that has a call on which nobody has decided, and that has not been resumed since. */
    static final String IS_WAITING = """
            state = 'PAUSED' and exists (select 1 from calls where run = runs.id and calls.state = 'PENDING' and decision = '')
            and not exists (select 1 from runs later where later.family = runs.family and later.sequence > runs.sequence)
            """;

    static boolean isWaiting(Sql sql, String run) {
        return sql.number("select count(*) from runs where id = ? and " + IS_WAITING, run) > 0;
    }

    /** Only the calls of the very run that is named, since those are the ones that the person has seen. */
    JsonNode decide(String run, Approver.Decision decision) {
        User user = services.user();
        Journal.RunChain chain = services.journal()
                .chainOf(sql, run)
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> Runs.unknown(run));
        if (!user.mayApproveFor(chain.owner())) {
            throw new NotAllowedException(
                    "a token that an agent can use cannot decide on its own name's calls; that takes another admin, or a token with \"person\": true");
        }
        List<PastCall> pending = PastCall.inChain(sql, chain.id()).stream()
                .filter(call ->
                        call.state() == CallState.PENDING && !call.decision().equals("USED"))
                .toList();
        ArrayNode decided = Json.array();
        for (PastCall call :
                pending.stream().filter(own -> own.run().equals(run)).toList()) {
            record(call, decision, pending);
            decided.addObject()
                    .put("tool", call.tool())
                    .set("args", services.secrets().redact(Json.parse(call.argumentsJson(sql, services.secrets()))));
        }
        if (decided.isEmpty()) {
            throw new IllegalArgumentException(run + " is not waiting for approval"
                    + (pending.isEmpty()
                            ? ""
                            : "; a resume of it is: " + pending.getLast().run()));
        }
        JobQueue queue = new JobQueue(services, sql);
        queue.ofChain(chain.id())
                .filter(job -> job.state() == Job.State.WAITING)
                .ifPresent(queue::revive);
        return decided;
    }

    /** The same call may be pending in several runs of a chain, and the latest word on it holds for all. */
    private void record(PastCall call, Approver.Decision decision, List<PastCall> pending) {
        pending.stream()
                .filter(same -> same.digest().equals(call.digest()) && same.occurrence() == call.occurrence())
                .forEach(same -> sql.update("update calls set decision = ? where id = ?", decision, same.id()));
    }
}
