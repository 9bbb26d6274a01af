package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.NotFoundException;
import dev.codemode.runtime.Peers;
import dev.codemode.runtime.Tasks;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/** The tasks extension of revision 2026-07-28, in which the server makes a task of a call that takes long. */
final class ModernTasks {
    /** Well within the time that clients wait for an answer. */
    private static final Duration BEFORE_BECOMING_ONE = Duration.ofSeconds(5);

    private static final Duration PEER_PATIENCE = Duration.ofSeconds(1);

    private record Question(String task, JsonNode request, CompletableFuture<JsonNode> answer) {}

    private final Methods methods;

    /** By key. A key is never used twice, not by another process either. */
    private final Map<String, Question> questions = new ConcurrentHashMap<>();

    ModernTasks(Methods methods) {
        this.methods = methods;
    }

    static ObjectNode extension() {
        return Json.object().set("extensions", Json.object().set(Meta.TASKS, Json.object()));
    }

    static boolean areTakenBy(JsonNode capabilities) {
        return capabilities.path("extensions").path(Meta.TASKS).isObject();
    }

    /** The tool's result if it is quick, or if the caller has set a wait of its own, and else a task. */
    ObjectNode call(JsonNode params, String session, RemoteClient client) throws InterruptedException {
        JsonNode arguments = Methods.argumentsIn(params);
        Tasks.Answer answer = methods.tools()
                .tasks()
                .start(methods.knownTool(params), arguments, caller(session, client), BEFORE_BECOMING_ONE);
        return answer.task()
                        .filter(task -> task.isUnderWay() && !arguments.hasNonNull("wait_ms"))
                        .isPresent()
                ? describe(answer.task().orElseThrow()).put("status", "working").put("resultType", "task")
                : methods.result(answer.response(), Revisions.MODERN);
    }

    /** For {@code tasks/get}, {@code tasks/update} and {@code tasks/cancel}. */
    ObjectNode answer(String method, JsonNode params, String session, JsonNode capabilities)
            throws InterruptedException {
        if (!areTakenBy(capabilities)) {
            throw new RpcException(
                    RpcException.MISSING_CAPABILITY,
                    "The client has not declared " + Meta.TASKS,
                    Json.object().set("requiredCapabilities", extension()));
        }
        String id = Json.text(params.path("taskId"));
        AgentTools.Caller caller = caller(
                session, new RemoteClient(session, capabilities, (question, details) -> ask(id, question, details)));
        Tasks tasks = methods.tools().tasks();
        try {
            switch (method) {
                case "tasks/get" -> {
                    return report(tasks.await(id, caller, Duration.ZERO));
                }
                case "tasks/cancel" -> {
                    var _ = tasks.cancel(id, caller);
                }
                default -> {
                    var _ = tasks.look(id, caller);
                    params.path("inputResponses").forEachEntry((key, response) -> {
                        if (response.isObject() && !settle(id, key, response)) {
                            methods.peers().tell(id + " answer " + key, response);
                        }
                    });
                }
            }
            return Json.object();
        } catch (NotFoundException _) {
            throw TaskFields.noSuchTask(id);
        }
    }

    private ObjectNode report(Tasks.Answer answer) throws InterruptedException {
        Tasks.Task task = answer.task().orElseThrow();
        ObjectNode json = describe(task);
        if (task.status() == Tasks.Status.CANCELLED) {
            return json.put("status", "cancelled")
                    .put("statusMessage", answer.response().text());
        }
        if (task.status() == Tasks.Status.ENDED) {
            return json.put("status", "completed")
                    .set(
                            "result",
                            methods.result(answer.response(), Revisions.MODERN).put("resultType", "complete"));
        }
        JsonNode open = questionsOf(task.id());
        if (open.isEmpty() && task.status() == Tasks.Status.WAITING_FOR_CLIENT) {
            open = methods.peers()
                    .ask(task.id() + " questions", Json.object(), PEER_PATIENCE)
                    .orElse(open);
        }
        if (!open.isEmpty()) {
            json.set("inputRequests", open);
        }
        return json.put("status", json.has("inputRequests") ? "input_required" : "working");
    }

    /** Those that this node has put. */
    private JsonNode questionsOf(String task) {
        ObjectNode open = Json.object();
        questions.forEach((key, question) -> {
            if (question.task().equals(task)) {
                open.set(key, question.request());
            }
        });
        return open;
    }

    private boolean settle(String task, String key, JsonNode response) {
        Question question = questions.get(key);
        return question != null
                && question.task().equals(task)
                && question.answer().complete(response);
    }

    private CompletableFuture<JsonNode> ask(String task, String method, JsonNode params) {
        String key = UUID.randomUUID().toString();
        CompletableFuture<JsonNode> answer = new CompletableFuture<>();
        questions.put(
                key, new Question(task, Json.object().put("method", method).set("params", params), answer));
        Peers.Listening forLooks = methods.peers().listen(task + " questions", _ -> questionsOf(task));
        Peers.Listening forAnswer = methods.peers()
                .listen(task + " answer " + key, response -> BooleanNode.valueOf(settle(task, key, response)));
        var _ = answer.whenComplete((_, _) -> {
            questions.remove(key);
            forLooks.close();
            forAnswer.close();
        });
        return answer;
    }

    private AgentTools.Caller caller(String session, RemoteClient client) {
        return methods.caller(session, Revisions.MODERN, client);
    }

    private static ObjectNode describe(Tasks.Task task) {
        return TaskFields.of(task).put("ttlMs", TaskFields.TTL_MS).put("pollIntervalMs", TaskFields.POLL_MS);
    }
}
