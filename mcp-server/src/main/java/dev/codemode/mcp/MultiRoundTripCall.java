package dev.codemode.mcp;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A tool call, or a fetch of a prompt or a resource, by a modern client, which spans several requests if the run has questions for that client. A request is
 * then answered with the questions. The run waits, and goes on when the client repeats the request with the answers.
 */
final class MultiRoundTripCall {
    private record Question(JsonNode request, CompletableFuture<JsonNode> answer) {}

    private final JsonNode subject;
    private final Map<String, Question> questions = new LinkedHashMap<>();
    private final CompletableFuture<ObjectNode> result = new CompletableFuture<>();
    private Future<?> work = result;
    private int asked;
    private MessageSink sink = _ -> {};
    private JsonNode progressToken = MissingNode.getInstance();

    interface Work {
        ObjectNode perform(RemoteClient.Asker asker, MessageSink progress) throws InterruptedException;
    }

    /** Whichever request is open at the time. */
    private final class CurrentRequest implements MessageSink {
        @Override
        public void send(JsonNode progress) {
            forward(progress);
        }

        @Override
        public void onRun(String run) {
            noteRun(run);
        }
    }

    MultiRoundTripCall(JsonNode params) {
        this.subject = subjectOf(params);
    }

    boolean isFor(JsonNode params) {
        return subject.equals(subjectOf(params));
    }

    /** The result, or else {@code {inputRequests}}. The work is started by the first request, and by no other. */
    synchronized ObjectNode serveRequest(JsonNode params, MessageSink current, Optional<Work> first)
            throws InterruptedException {
        sink = current;
        progressToken = params.at("/_meta/progressToken");
        first.ifPresent(this::start);
        params.path("inputResponses").forEachEntry((key, answer) -> {
            if (answer.isObject()) {
                Optional.ofNullable(questions.remove(key))
                        .ifPresent(question -> question.answer().complete(answer));
            }
        });
        try {
            while (!result.isDone() && questions.isEmpty()) {
                wait();
            }
        } catch (InterruptedException e) {
            work.cancel(true);
            throw e;
        } finally {
            progressToken = MissingNode.getInstance();
        }
        if (result.isDone()) {
            return result.join();
        }
        ObjectNode pause = Json.object().put("resultType", "input_required");
        questions.forEach(
                (key, question) -> pause.withObjectProperty("inputRequests").set(key, question.request()));
        return pause;
    }

    private void start(Work first) {
        work = Detached.start(() -> {
            try {
                return result.complete(first.perform(this::ask, new CurrentRequest()));
            } catch (InterruptedException | RuntimeException | Error e) {
                return result.completeExceptionally(e);
            } finally {
                wake();
            }
        });
    }

    private synchronized CompletableFuture<JsonNode> ask(String method, JsonNode params) {
        String key = "q" + ++asked;
        CompletableFuture<JsonNode> answer = new CompletableFuture<>();
        questions.put(key, new Question(Json.object().put("method", method).set("params", params), answer));
        var _ = answer.whenComplete((_, _) -> forget(key));
        notifyAll();
        return answer;
    }

    /** Each request has a token of its own, and between requests there is nobody to tell. */
    private synchronized void forward(JsonNode progress) {
        if (!progressToken.isMissingNode()) {
            progress.path("params").asObject().set("progressToken", progressToken);
            sink.send(progress);
        }
    }

    private synchronized void noteRun(String run) {
        sink.onRun(run);
    }

    private synchronized void forget(String key) {
        questions.remove(key);
    }

    private synchronized void wake() {
        notifyAll();
    }

    private static JsonNode subjectOf(JsonNode params) {
        return Json.array().add(params.get("name")).add(params.get("uri")).add(params.get("arguments"));
    }
}
