package dev.codemode.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One line from a client, which an earlier process may have begun to answer. A request that has started a run is never
 * carried out anew, since that would repeat its writes. So the line's note has each request's run, by the request's id.
 */
final class RelayedLine {
    private static final String ANSWERED = "answered";

    /** Past this, the request itself may be what brings the process down. */
    private static final int MAX_DEATHS = 5;

    /** The next process has to see these again, to know the client as this one does. */
    private static final Set<String> LASTING = Set.of("initialize", "resources/subscribe", "resources/unsubscribe");

    private final Relay relay;
    private final long number;
    private final Methods methods;
    private final boolean isAnswered;
    private final ObjectNode runsById;

    RelayedLine(Relay relay, long number, Methods methods) {
        String note = relay.earlierNote(number);
        this.relay = relay;
        this.number = number;
        this.methods = methods;
        this.isAnswered = note.equals(ANSWERED);
        this.runsById =
                note.isEmpty() || isAnswered ? Json.object() : Json.parse(note).asObject();
    }

    /** Done when the line has had its answer, if one is due. */
    CompletableFuture<?> answer(Frame.Messages frame, Connection connection, MessageSink sink) {
        List<String> called = frame.messages().stream().map(Rpc::method).toList();
        if (called.equals(List.of("subscriptions/listen"))) {
            relay.keep(number, new byte[0], "");
        }
        return Connection.gather(frame, message -> respond(message, connection, sink))
                .thenAccept(response -> {
                    if (called.size() == 1 && LASTING.contains(called.getFirst())) {
                        relay.keep(number, bytesOf(response), ANSWERED);
                    } else {
                        relay.settle(number, bytesOf(response));
                    }
                });
    }

    void refuse(JsonNode id, String why) {
        relay.settle(number, bytesOf(Rpc.error(id, new RpcException(RpcException.INVALID_REQUEST, why))));
    }

    private CompletableFuture<JsonNode> respond(JsonNode message, Connection connection, MessageSink sink) {
        String id = message.path("id").toString();
        MessageSink noting = new MessageSink() {
            @Override
            public void send(JsonNode other) {
                sink.send(other);
            }

            @Override
            public void onRun(String run) {
                noteRun(id, run);
            }
        };
        boolean mayTryAgain = relay.deathsWith(number) < MAX_DEATHS;
        Optional<String> run = earlierRun(id).filter(_ -> Rpc.method(message).equals("tools/call"));
        Optional<AgentTools.Response> report = run.flatMap(this::reportOn);
        if (report.isPresent()) {
            return mayTryAgain && canGoOnWaiting(message)
                    ? connection.receive(waitingFor(run.orElseThrow(), message), noting)
                    : CompletableFuture.completedFuture(interrupted(message, report.get()));
        }
        return mayTryAgain || !Rpc.isRequest(message)
                ? connection.receive(message, noting)
                : CompletableFuture.completedFuture(Rpc.error(
                        message.path("id"),
                        new RpcException(
                                RpcException.INTERNAL_ERROR,
                                "The gateway's process ended each time that it took this request")));
    }

    private Optional<AgentTools.Response> reportOn(String run) {
        try {
            return methods.tools().tasks().reportInterrupted(run);
        } catch (InterruptedException | RuntimeException _) {
            return Optional.of(new AgentTools.Response(
                    "The gateway's process ended during run %s. Send resume: \"%<s\" to carry on.".formatted(run),
                    List.of(),
                    true,
                    false));
        }
    }

    private synchronized Optional<String> earlierRun(String id) {
        return runsById.path(id).stringValueOpt();
    }

    private synchronized void noteRun(String id, String run) {
        relay.note(number, Json.write(runsById.put(id, run)));
    }

    /** Its caller has asked for a run that survives. */
    private static boolean canGoOnWaiting(JsonNode request) {
        JsonNode params = request.path("params");
        return Json.text(params.path("name")).equals("execute_code")
                && (params.at("/arguments/wait_ms").isNumber()
                        || params.has("task")
                        || ModernTasks.areTakenBy(ModernRequests.capabilitiesIn(request)));
    }

    private static JsonNode waitingFor(String run, JsonNode request) {
        ObjectNode copy = request.asObject().deepCopy();
        copy.withObjectProperty("params").remove(List.of("requestState", "inputResponses"));
        copy.withObject("/params/arguments").put("resume", run).remove(List.of("code", "arg"));
        return copy;
    }

    private static JsonNode interrupted(JsonNode request, AgentTools.Response report) {
        if (request.path("params").has("task")) {
            return Rpc.error(request.path("id"), new RpcException(RpcException.INTERNAL_ERROR, report.text()));
        }
        ObjectNode result = report.toMcp(false);
        return Rpc.result(
                request.path("id"), ModernRequests.isOne(request) ? result.put("resultType", "complete") : result);
    }

    /** Many clients choke on an error that has no id. */
    private byte[] bytesOf(JsonNode response) {
        return !isAnswered && (response.isArray() || response.has("id"))
                ? Json.write(response).getBytes(UTF_8)
                : new byte[0];
    }
}
