package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.NotFoundException;
import dev.codemode.runtime.Tasks;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The tasks of revision 2025-11-25, in which the client decides that a call is to be one. */
record ClassicTasks(Methods methods, String revision) {
    /** Most scripts end at once, and a client that was told to come back would then wait for nothing. */
    private static final Duration FIRST_WAIT = Duration.ofSeconds(1);

    private static final Duration LONGEST_WAIT = Duration.ofDays(2);
    private static final String RELATED_TASK = "io.modelcontextprotocol/related-task";

    static JsonNode capability() {
        return Json.parse("{\"cancel\": {}, \"requests\": {\"tools\": {\"call\": {}}}}");
    }

    static boolean isOne(String method, JsonNode params) {
        return List.of("tasks/get", "tasks/result", "tasks/cancel").contains(method)
                || (method.equals("tools/call") && params.path("task").isObject());
    }

    /** The result of {@code tools/list}, with the tools marked that can be called as tasks. */
    JsonNode marked(ObjectNode list) {
        ArrayNode tools = Json.array();
        for (JsonNode tool : list.path("tools")) {
            ObjectNode copy = tools.addObject().setAll(tool.asObject());
            if (tasks().supports(Json.text(tool.path("name")))) {
                copy.putObject("execution").put("taskSupport", "optional");
            }
        }
        return list.set("tools", tools);
    }

    JsonNode answer(String method, JsonNode params, String session, RemoteClient client) throws InterruptedException {
        String id = Json.text(params.path("taskId"));
        AgentTools.Caller caller = methods.caller(session, revision, client);
        try {
            return switch (method) {
                case "tools/call" -> start(params, caller);
                case "tasks/get" -> describe(tasks().look(id, caller));
                case "tasks/cancel" -> cancel(id, caller);
                default -> awaitResult(id, session, client);
            };
        } catch (NotFoundException _) {
            throw TaskFields.noSuchTask(id);
        }
    }

    private JsonNode start(JsonNode params, AgentTools.Caller caller) throws InterruptedException {
        String name = methods.knownTool(params);
        if (!tasks().supports(name)) {
            throw new RpcException(RpcException.METHOD_NOT_FOUND, name + " cannot be called as a task");
        }
        Tasks.Answer first = tasks().start(name, Methods.argumentsIn(params), caller, Duration.ZERO);
        String id = first.task()
                .orElseThrow(() -> new RpcException(
                        RpcException.INVALID_PARAMS, first.response().text()))
                .id();
        var _ = tasks().await(id, caller, FIRST_WAIT);
        return Json.object().set("task", describe(first).put("status", "working"));
    }

    private JsonNode awaitResult(String id, String session, RemoteClient client) throws InterruptedException {
        RemoteClient asking =
                client.through((question, details) -> client.asker().ask(question, related(id, details)));
        Tasks.Answer answer = tasks().await(id, methods.caller(session, revision, asking), LONGEST_WAIT);
        return related(id, methods.result(answer.response(), revision));
    }

    private JsonNode cancel(String id, AgentTools.Caller caller) throws InterruptedException {
        if (!tasks().look(id, caller).task().orElseThrow().isUnderWay()) {
            throw new RpcException(RpcException.INVALID_PARAMS, "The task " + id + " has ended already");
        }
        return describe(tasks().cancel(id, caller));
    }

    /** A client does not fetch the result of a task that has failed, so the message has the whole reply. */
    private static ObjectNode describe(Tasks.Answer answer) {
        Tasks.Task task = answer.task().orElseThrow();
        ObjectNode json = TaskFields.of(task).put("ttl", TaskFields.TTL_MS).put("pollInterval", TaskFields.POLL_MS);
        if (answer.response().isError()) {
            json.put("statusMessage", answer.response().text());
        }
        return json.put(
                "status",
                switch (task.status()) {
                    case WORKING -> "working";
                    case WAITING_FOR_CLIENT -> "input_required";
                    case CANCELLED -> "cancelled";
                    case ENDED -> answer.response().isError() ? "failed" : "completed";
                });
    }

    private static JsonNode related(String id, JsonNode message) {
        ObjectNode copy = Json.object().setAll(message.asObject());
        ObjectNode meta = message.path("_meta") instanceof ObjectNode given ? given.deepCopy() : Json.object();
        return copy.set("_meta", meta.set(RELATED_TASK, Json.object().put("taskId", id)));
    }

    private Tasks tasks() {
        return methods.tools().tasks();
    }
}
