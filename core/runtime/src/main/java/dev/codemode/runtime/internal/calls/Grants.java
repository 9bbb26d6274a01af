package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.ChainRecord;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Answer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What people have said about a chain's calls, as one run works through them. A call claims, in each request, the first
 * foreseen call that it is. That gives the call its decision, and gives later placeholders its result.
 */
final class Grants {
    /** One call of the run. */
    final class Ticket {
        private final ResolvedCall call;
        private final Map<Open, ForeseenCall> claims = new LinkedHashMap<>();
        private int requestsSeen;

        private Ticket(ResolvedCall call) {
            this.call = call;
        }

        /** A rejection outweighs any approval of the same call. */
        Optional<ApprovalRequest> rejection() {
            return claimed(Decision.REJECTED)
                    .map(Map.Entry::getKey)
                    .map(open -> open.request)
                    .findFirst();
        }

        boolean isApproved() {
            return claimed(Decision.APPROVED)
                            .anyMatch(claim -> !claim.getValue().spent())
                    || allowedTools.contains(call.tool().exactPath());
        }

        boolean isIn(List<ApprovalRequest> requests) {
            return claimed(Decision.UNDECIDED).anyMatch(claim -> requests.contains(claim.getKey().request));
        }

        /** The call is about to be sent, and no request covers it a second time. */
        void spend(RunLog log) {
            claims().forEach((open, foreseen) -> log.spend(open.request, foreseen));
            if (call.writes() && !requests.isEmpty() && !claims.containsKey(requests.getLast())) {
                requests.getLast().isLeft = true;
            }
        }

        void answered(Supplier<Answer> answer) {
            claims().forEach((open, foreseen) ->
                    open.results.put(foreseen.number(), new Lazy<>(() -> valueIn(answer.get()))));
        }

        private Stream<Map.Entry<Open, ForeseenCall>> claimed(Decision decision) {
            return claims().entrySet().stream()
                    .filter(claim -> claim.getKey().request.decision() == decision);
        }

        /** Requests may have been added while the call waited. */
        private Map<Open, ForeseenCall> claims() {
            while (requestsSeen < requests.size()) {
                Open open = requests.get(requestsSeen++);
                open.claim(call).ifPresent(foreseen -> claims.put(open, foreseen));
            }
            return claims;
        }
    }

    /** A request, with those of its calls that this run has yet to make. */
    private static final class Open {
        private final ApprovalRequest request;
        private final Queue<ForeseenCall> unclaimed;
        private final Map<Integer, Lazy<Optional<JsonNode>>> results = new ConcurrentHashMap<>();
        private final Placeholders placeholders = new Placeholders(
                number -> Optional.ofNullable(results.get(number)).flatMap(Lazy::get));

        /** Whether the run has made a write that is not among them. */
        private volatile boolean isLeft;

        Open(ApprovalRequest request) {
            this.request = request;
            this.unclaimed = new ConcurrentLinkedQueue<>(request.calls());
        }

        synchronized Optional<ForeseenCall> claim(ResolvedCall call) {
            Optional<ForeseenCall> found = unclaimed.stream()
                    .filter(foreseen -> foreseen.is(call))
                    .findFirst()
                    .or(() -> unclaimed.stream()
                            .filter(foreseen -> foreseen.hasPlaceholders()
                                    && foreseen.exactTool().equals(call.tool().exactPath())
                                    && placeholders.fit(foreseen.arguments(), call.arguments()))
                            .findFirst());
            found.ifPresent(unclaimed::remove);
            return found;
        }
    }

    private final List<Open> requests = new CopyOnWriteArrayList<>();
    private final Set<String> allowedTools = ConcurrentHashMap.newKeySet();

    Grants(ChainRecord before) {
        before.requests().forEach(request -> requests.add(new Open(request)));
        allowedTools.addAll(before.allowedTools());
    }

    /** Calls must get their tickets in the order in which they are made. */
    Ticket ticketFor(ResolvedCall call) {
        Ticket ticket = new Ticket(call);
        var _ = ticket.claims();
        return ticket;
    }

    /** Adds a request that this run has made. */
    void add(ApprovalRequest request) {
        requests.add(new Open(request));
        if (request.rest()) {
            request.calls().forEach(call -> allowedTools.add(call.exactTool()));
        }
    }

    /** Whether the run has yet to make some of the calls that were last approved, or listed by a dry run. */
    boolean expectsCalls() {
        if (requests.isEmpty()) {
            return false;
        }
        Open latest = requests.getLast();
        return (latest.request.decision() == Decision.APPROVED || latest.request.ofDryRun())
                && !latest.isLeft
                && latest.unclaimed.stream().anyMatch(call -> !call.spent());
    }

    private static Optional<JsonNode> valueIn(Answer answer) {
        return answer instanceof Answer.Value(String json) ? Optional.of(Json.parse(json)) : Optional.empty();
    }
}
