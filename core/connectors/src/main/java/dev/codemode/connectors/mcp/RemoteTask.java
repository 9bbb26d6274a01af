package dev.codemode.connectors.mcp;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolCall;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.RpcException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A call that a server has taken on as a task, and that is polled until it ends. The work has begun, so no failure here
 * may pass for one of a call that was not sent.
 */
record RemoteTask(RpcChannel channel, ToolCall call, Bounds.Deadline deadline, String id) {
    private static final long USUAL_POLL_MS = 500;
    private static final long MIN_POLL_MS = 50;
    private static final long MAX_POLL_MS = 10_000;
    private static final int MAX_FAILED_POLLS = 3;
    private static final Duration CANCEL_PATIENCE = Duration.ofMillis(300);

    /** The call's result, or its {@link RpcException}. The task is cancelled if it is given up on. */
    JsonNode await(JsonNode created) throws InterruptedException {
        try {
            return channel.isModern() ? awaitModern(created) : awaitClassic(created);
        } catch (InterruptedException e) {
            cancel();
            throw e;
        } catch (SourceException e) {
            cancel();
            throw e.kind() == Kind.TIMED_OUT || e.kind() == Kind.TOO_LARGE
                    ? e
                    : new SourceException(Kind.LOST, "its task " + id + " gave no result: " + e.getMessage());
        }
    }

    /** Asking for the result is also what makes the server put its questions. */
    private JsonNode awaitClassic(JsonNode created) throws InterruptedException {
        JsonNode task = created;
        while (statusOf(task).equals("working")) {
            task = poll(task);
        }
        requireNotCancelled(task);
        try {
            return request("tasks/result", Json.object());
        } catch (RpcException e) {
            if (statusOf(task).equals("failed") || statusOf(poll(task)).equals("failed")) {
                String why = Json.text(task.path("statusMessage"));
                throw why.isEmpty() ? e : new RpcException(e.code(), why, e.data());
            }
            throw e.asRefusal();
        }
    }

    private JsonNode awaitModern(JsonNode created) throws InterruptedException {
        Set<String> answered = new HashSet<>();
        for (JsonNode task = poll(created); ; task = poll(task)) {
            requireNotCancelled(task);
            if (statusOf(task).equals("completed")) {
                return task.path("result");
            }
            if (statusOf(task).equals("failed")) {
                throw RpcException.from(task.path("error"));
            }
            ObjectNode questions = Json.object();
            task.path("inputRequests").forEachEntry((key, question) -> {
                if (answered.add(key)) {
                    questions.set(key, question);
                }
            });
            if (!questions.isEmpty()) {
                var _ = ask(
                        "tasks/update",
                        Json.object().set("inputResponses", channel.relay().answerAll(questions, call.client())));
            }
        }
    }

    /** The task as it is after the pause that the server asks for. */
    private JsonNode poll(JsonNode task) throws InterruptedException {
        long asked = task.path(channel.isModern() ? "pollIntervalMs" : "pollInterval")
                .asLong(USUAL_POLL_MS);
        Duration pause = Duration.ofMillis(Math.clamp(asked, MIN_POLL_MS, MAX_POLL_MS));
        for (int failures = 1; ; failures++) {
            deadline.sleep(pause);
            try {
                return ask("tasks/get", Json.object());
            } catch (SourceException e) {
                if (!e.isPassing() || failures == MAX_FAILED_POLLS) {
                    throw e;
                }
            }
        }
    }

    /** For a request whose error is not the call's own. */
    private JsonNode ask(String method, ObjectNode params) throws InterruptedException {
        try {
            return request(method, params);
        } catch (RpcException e) {
            throw e.asRefusal();
        }
    }

    private JsonNode request(String method, ObjectNode params) throws InterruptedException {
        return channel.request(
                channel.newId(), method, params.put("taskId", id), Map.of(), Optional.of(call), deadline);
    }

    /** It is waited for briefly, since the gateway may be about to close the connection. */
    private void cancel() {
        Future<?> asked = Detached.start(() -> channel.request(
                "tasks/cancel",
                Json.object().put("taskId", id),
                Bounds.Deadline.none().atMost(Duration.ofSeconds(10))));
        try {
            asked.get(CANCEL_PATIENCE.toMillis(), MILLISECONDS);
        } catch (ExecutionException | TimeoutException _) {
            // The task may have ended by itself, or the server may be gone.
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private static void requireNotCancelled(JsonNode task) {
        if (statusOf(task).equals("cancelled")) {
            throw new SourceException(
                    Kind.LOST, ("the server cancelled it. " + Json.text(task.path("statusMessage"))).strip());
        }
    }

    private static String statusOf(JsonNode task) {
        return Json.text(task.path("status"));
    }
}
