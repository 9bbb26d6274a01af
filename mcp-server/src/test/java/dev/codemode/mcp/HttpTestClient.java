package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.EventStream;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Rpc;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Talks Streamable HTTP to the shared host, with the headers that each message's revision asks for. */
final class HttpTestClient extends TestClient {
    private final Supplier<Web> nodes;
    private final List<InputStream> bodies = new CopyOnWriteArrayList<>();
    private volatile String session = "";

    HttpTestClient() {
        this(() -> TestGateway.with("token-of-ada"));
    }

    /** Each message goes to the next of these. */
    HttpTestClient(Supplier<Web> nodes) {
        this.nodes = nodes;
    }

    String session() {
        return session;
    }

    /** Anything but a request is answered at once, so waiting for that keeps the messages in order. */
    @Override
    void send(JsonNode message) {
        Runnable post = () -> read(open("POST", Json.write(message), headersFor(message)));
        if (Rpc.isRequest(message)) {
            Thread.startVirtualThread(post);
        } else {
            post.run();
        }
    }

    /** Opens the stream on which a classic client gets the notifications that belong to no request. */
    void listen() {
        HttpResponse<InputStream> stream = open("GET", "", List.of(McpHeaders.SESSION, session));
        Thread.startVirtualThread(() -> read(stream));
    }

    /** Hangs up on every answer that has begun to arrive. */
    @Override
    public void close() throws IOException {
        for (InputStream body : bodies) {
            body.close();
        }
    }

    private List<String> headersFor(JsonNode message) {
        List<String> headers = new ArrayList<>(List.of("Accept", "application/json, text/event-stream"));
        JsonNode params = message.path("params");
        String revision = Json.text(params.path("_meta").path(Meta.REVISION));
        if (!revision.isEmpty()) {
            headers.addAll(List.of(McpHeaders.REVISION, revision, McpHeaders.METHOD, Rpc.method(message)));
            McpHeaders.nameIn(Rpc.method(message), params)
                    .ifPresent(name -> headers.addAll(List.of(McpHeaders.NAME, name)));
        } else if (!session.isEmpty()) {
            headers.addAll(List.of(McpHeaders.SESSION, session));
        }
        return headers;
    }

    private HttpResponse<InputStream> open(String method, String body, List<String> headers) {
        HttpResponse<InputStream> response = nodes.get()
                .exchange(
                        method,
                        "/mcp",
                        body,
                        HttpResponse.BodyHandlers.ofInputStream(),
                        headers.toArray(String[]::new));
        bodies.add(response.body());
        response.headers().firstValue(McpHeaders.SESSION).ifPresent(id -> session = id);
        return response;
    }

    private void read(HttpResponse<InputStream> response) {
        try (InputStream body = response.body()) {
            if (response.headers().allValues("Content-Type").contains(EventStream.MEDIA_TYPE)) {
                EventStream events = new EventStream(body, 1_000_000);
                for (Optional<EventStream.Event> event = events.next(); event.isPresent(); event = events.next()) {
                    receive(Json.parseUtf8(event.get().data().readAllBytes()));
                }
            } else if (response.statusCode() != 202) {
                receive(Json.parseUtf8(body.readAllBytes()));
            }
        } catch (IOException e) {
            // Expected after hanging up. Otherwise it fails the test that waits for a message.
            receive(Json.string(e.toString()));
        }
    }
}
