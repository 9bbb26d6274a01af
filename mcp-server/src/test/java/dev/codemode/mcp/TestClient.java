package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import tools.jackson.databind.JsonNode;

/** The client's end of a connection, whatever carries it. */
abstract class TestClient implements AutoCloseable {
    enum Transport {
        STDIO,
        HTTP;

        TestClient connect() throws IOException {
            return this == STDIO ? new StdioTestClient() : new HttpTestClient();
        }
    }

    /** Apart from the other messages, since these can come at any time. */
    final BlockingQueue<JsonNode> listChanges = new LinkedBlockingQueue<>();

    final BlockingQueue<JsonNode> incoming = new LinkedBlockingQueue<>();

    private long lastId;

    /** Does not wait for an answer. */
    abstract void send(JsonNode message);

    @Override
    public abstract void close() throws IOException;

    JsonNode initialize(String capabilities) throws InterruptedException {
        JsonNode response = call("initialize", Messages.hello("2025-11-25", capabilities));
        send(Rpc.notification("notifications/initialized", Json.object()));
        return response;
    }

    /** Returns the request's id. */
    long request(String method, JsonNode params) {
        send(Rpc.request(++lastId, method, params));
        return lastId;
    }

    /** Returns the next message, which is the response unless the server has something else to say first. */
    JsonNode call(String method, JsonNode params) throws InterruptedException {
        request(method, params);
        return next();
    }

    JsonNode execute(String code) throws InterruptedException {
        return call("tools/call", Messages.script(code));
    }

    /** Answers a request of the server's, and returns the next message. */
    JsonNode answer(JsonNode question, String result) throws InterruptedException {
        send(Rpc.result(question.required("id"), Json.parse(result)));
        return next();
    }

    void cancel(long id) {
        send(Rpc.notification(Rpc.CANCELLED, Json.object().put("requestId", id)));
    }

    JsonNode next() throws InterruptedException {
        return incoming.take();
    }

    void receive(JsonNode message) {
        (Rpc.method(message).endsWith("/list_changed") ? listChanges : incoming).add(message);
    }
}
