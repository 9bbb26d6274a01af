package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Peers;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;

/** The requests that a classic client has been sent, and has yet to answer. */
final class OpenQuestions {
    /** A session's requests may meet different ones of these, and a late answer must not fit a newer question. */
    private final AtomicLong lastId = new AtomicLong(ThreadLocalRandom.current().nextInt(1 << 30));

    private final Map<Long, CompletableFuture<JsonNode>> open = new ConcurrentHashMap<>();

    private final Peers peers;
    private final String session;

    /** An answer may come to any node. */
    OpenQuestions(Peers peers, String session) {
        this.peers = peers;
        this.session = session;
    }

    RemoteClient.Asker through(MessageSink sink) {
        return (method, params) -> {
            long id = lastId.incrementAndGet();
            CompletableFuture<JsonNode> answer = new CompletableFuture<>();
            open.put(id, answer);
            Peers.Listening listening = peers.listen(addressOf(id), response -> BooleanNode.valueOf(settle(response)));
            var _ = answer.whenComplete((_, _) -> {
                listening.close();
                if (open.remove(id) != null) {
                    sink.send(Rpc.notification(Rpc.CANCELLED, Json.object().put("requestId", id)));
                }
            });
            sink.send(Rpc.request(id, method, withElicitationId(params)));
            return answer;
        };
    }

    void onResponse(JsonNode response) {
        if (!settle(response)) {
            Thread.startVirtualThread(
                    () -> peers.tell(addressOf(response.path("id").asLong(0)), response));
        }
    }

    /** Returns whether the question was open here. */
    private boolean settle(JsonNode response) {
        CompletableFuture<JsonNode> answer = open.remove(response.path("id").asLong(0));
        if (answer == null) {
            return false;
        }
        try {
            return answer.complete(Rpc.resultOf(response));
        } catch (RpcException e) {
            return answer.completeExceptionally(e.asRefusal());
        }
    }

    private String addressOf(long id) {
        return session + " question " + id;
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
