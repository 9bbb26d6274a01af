package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import tools.jackson.databind.JsonNode;

/** The requests that a classic client has been sent, and has yet to answer. */
final class OpenQuestions {
    /** A session's requests may meet different ones of these, and a late answer must not fit a newer question. */
    private final AtomicLong lastId = new AtomicLong(ThreadLocalRandom.current().nextInt(1 << 30));

    private final Map<Long, CompletableFuture<JsonNode>> open = new ConcurrentHashMap<>();

    RemoteClient.Asker through(MessageSink sink) {
        return (method, params) -> {
            long id = lastId.incrementAndGet();
            CompletableFuture<JsonNode> answer = new CompletableFuture<>();
            open.put(id, answer);
            var _ = answer.whenComplete((_, _) -> {
                if (open.remove(id) != null) {
                    sink.send(Rpc.notification(Rpc.CANCELLED, Json.object().put("requestId", id)));
                }
            });
            sink.send(Rpc.request(id, method, withElicitationId(params)));
            return answer;
        };
    }

    void onResponse(JsonNode response) {
        CompletableFuture<JsonNode> answer = open.remove(response.path("id").asLong(0));
        if (answer != null) {
            try {
                answer.complete(Rpc.resultOf(response));
            } catch (RpcException e) {
                answer.completeExceptionally(e.asRefusal());
            }
        }
    }

    /** A modern server's request to open a page has no id, and a classic client rejects one without. */
    private static JsonNode withElicitationId(JsonNode params) {
        return Json.text(params.path("mode")).equals("url") && !params.has("elicitationId")
                ? params.asObject()
                        .deepCopy()
                        .put("elicitationId", UUID.randomUUID().toString())
                : params;
    }
}
