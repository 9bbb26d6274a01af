package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.RpcException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that one call takes. There are several if the server has questions, or makes a task of it. */
final class CallExchange {
    private static final int MAX_ROUNDS = 32;

    private final RpcChannel channel;
    private final ToolCall call;
    private final Bounds.Deadline deadline;
    private final PageVisits visits;

    CallExchange(RpcChannel channel, ToolCall call, Bounds.Deadline deadline) {
        this.channel = channel;
        this.call = call;
        this.deadline = deadline;
        this.visits = new PageVisits(channel, call.client());
    }

    /** The result. The request is sent again only when the server says that it needs something first. */
    JsonNode complete(String method, ObjectNode params, Map<String, String> headers) throws InterruptedException {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            JsonNode result;
            try {
                result = resultOf(method, params, headers);
            } catch (RpcException e) {
                visits.askFor(e);
                continue;
            }
            if (!Json.text(result.path("resultType")).equals("input_required")) {
                return result;
            }
            params.remove(List.of("inputResponses", "requestState"));
            if (!result.path("inputRequests").isEmpty()) {
                params.set("inputResponses", channel.relay().answerAll(result.path("inputRequests"), call.client()));
            }
            if (result.has("requestState")) {
                params.set("requestState", result.path("requestState"));
            }
        }
        throw new SourceException(
                SourceException.Kind.REFUSED, "it still asked for more input after " + MAX_ROUNDS + " rounds");
    }

    private JsonNode resultOf(String method, ObjectNode params, Map<String, String> headers)
            throws InterruptedException {
        long id = channel.newId();
        JsonNode result = channel.request(id, method, params, headers, Optional.of(call), deadline);
        JsonNode task = Json.text(result.path("resultType")).equals("task") ? result : result.path("task");
        if (!task.path("taskId").isString() || !(channel.isModern() || params.has("task"))) {
            return result;
        }
        try (MessageRouter.Following _ = channel.follow(id, call.client())) {
            try {
                return new RemoteTask(
                                channel, call, deadline, task.path("taskId").stringValue())
                        .await(task);
            } catch (SourceException | InterruptedException e) {
                channel.abandon(id);
                throw e;
            }
        }
    }
}
