package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** One user's say on paused runs and dry runs. A decision is final. */
public record Approvals(Database database, Secrets secrets, Identity user, Listener listener, InstantSource clock) {
    /** Is told, within the same transaction, of each chain on whose calls a person has decided. */
    public interface Listener {
        void onDecided(Sql sql, String chain);
    }

    /** True of a run that has calls on which nobody has decided, unless it has been resumed or its job cancelled. */
    public static final String IS_WAITING = """
            state = 'PAUSED' and exists (select 1 from approval_requests where run = runs.id and decision = '')
            and not exists (select 1 from runs later where later.family = runs.family and later.sequence > runs.sequence)
            and not exists (select 1 from jobs where jobs.family = runs.family and jobs.state = 'CANCELLED')
            """;

    public static boolean isWaiting(Sql sql, String run) {
        return sql.number("select count(*) from runs where id = ? and " + IS_WAITING, run) > 0;
    }

    /**
     * Decides on the calls of the very run that is named, since those are the ones that the person has seen, and
     * returns them. Saying the same again changes nothing.
     */
    public JsonNode decide(String run, Decision decision, boolean rest) {
        return database.commitDurably(sql -> decide(sql, run, decision, rest));
    }

    private JsonNode decide(Sql sql, String run, Decision decision, boolean rest) {
        RunChain chain = Journal.chainOf(sql, run)
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> Journal.noSuchRun(run));
        if (!user.mayApproveFor(chain.owner())) {
            throw RequestException.notAllowed(
                    "a token that an agent can use cannot decide on its own name's calls; that takes another admin, or a token with \"person\": true");
        }
        sql.lock(chain.id());
        ApprovalRequests stored = new ApprovalRequests(sql, secrets);
        List<ApprovalRequest> all = stored.inChain(chain.id());
        List<ApprovalRequest> open = all.stream()
                .filter(request -> request.decision() == Decision.UNDECIDED && request.hasUnspentCalls())
                .toList();
        List<ApprovalRequest> own =
                open.stream().filter(request -> request.run().equals(run)).toList();
        if (own.isEmpty()) {
            return describe(decidedAlready(run, decision, rest, all, open));
        }
        // A resume that nobody had decided on in the meantime has asked the same again.
        open.stream()
                .filter(request -> own.stream().anyMatch(seen -> seen.calls().equals(request.calls())))
                .forEach(request ->
                        stored.decide(request, decision, rest && own.contains(request), user.name(), clock.instant()));
        own.forEach(request -> stored.audit(request, decision, user.name(), chain.owner(), clock.instant()));
        listener.onDecided(sql, chain.id());
        return describe(own);
    }

    /** The run's requests, if they have that very decision and are still in force. */
    private static List<ApprovalRequest> decidedAlready(
            String run, Decision decision, boolean rest, List<ApprovalRequest> all, List<ApprovalRequest> open) {
        List<ApprovalRequest> decided = all.stream()
                .filter(request -> request.run().equals(run) && request.decision() != Decision.UNDECIDED)
                .toList();
        if (!decided.isEmpty()
                && (decided.getLast().decision() != decision
                        || (rest && !decided.getLast().rest()))) {
            throw new IllegalArgumentException("%s was already %s, and a decision is final"
                    .formatted(run, decided.getLast().describeDecision()));
        }
        List<ApprovalRequest> inForce = decided.stream()
                .filter(request -> request.decision() == decision && request.hasUnspentCalls())
                .toList();
        if (inForce.isEmpty()) {
            throw new IllegalArgumentException(run + " is not waiting for approval"
                    + (open.isEmpty()
                            ? ""
                            : "; a resume of it is: " + open.getLast().run()));
        }
        return inForce;
    }

    private JsonNode describe(List<ApprovalRequest> requests) {
        ArrayNode calls = Json.array();
        requests.stream()
                .flatMap(request -> request.calls().stream())
                .forEach(call ->
                        calls.addObject().put("tool", call.tool()).set("args", secrets.redact(call.arguments())));
        return calls;
    }
}
