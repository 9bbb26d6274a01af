package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** An HTTP server on loopback that remembers what it was sent. */
final class MockServer implements AutoCloseable {
    /** @param octets the body, with a character for each byte */
    record Seen(String method, URI url, Headers headers, String octets) {
        String body() {
            return new String(octets.getBytes(ISO_8859_1), UTF_8);
        }

        String header(String name) {
            return Objects.requireNonNullElse(headers.getFirst(name), "");
        }

        JsonNode json() {
            return Json.parseOrString(body());
        }

        /** From the body of a POST, and else from the query. */
        String parameter(String name) {
            return Stream.of((method.equals("POST") ? body() : url.getRawQuery()).split("&", -1))
                    .filter(pair -> pair.startsWith(name + "="))
                    .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
                    .findFirst()
                    .orElse("");
        }
    }

    /** Status 0 hangs up without an answer. */
    record Answer(int status, String body, Map<String, String> headers, Charset charset) {
        Answer(int status, String body, Map<String, String> headers) {
            this(status, body, headers, UTF_8);
        }

        /** With a byte for each character. */
        static Answer octets(String type, String octets) {
            return new Answer(200, octets, Map.of("Content-Type", type), ISO_8859_1);
        }

        static Answer of(int status, Object json) {
            return new Answer(status, Json.write(json), Map.of("Content-Type", "application/json"));
        }

        static Answer status(int status) {
            return new Answer(status, "", Map.of());
        }

        Answer with(String name, String value) {
            Map<String, String> more = new HashMap<>(headers);
            more.put(name, value);
            return new Answer(status, body, more, charset);
        }
    }

    interface Handler {
        Answer answer(Seen request) throws Exception;
    }

    final List<Seen> seen = new CopyOnWriteArrayList<>();
    private final HttpServer server;

    MockServer(Handler handler) throws IOException {
        this(HttpServer.create(), handler);
    }

    MockServer(HttpServer unbound, Handler handler) throws IOException {
        server = unbound;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
        server.setExecutor(Thread::startVirtualThread);
        server.createContext("/", exchange -> serve(exchange, handler));
        server.start();
    }

    /** A classic MCP server with the tools {@code read} and {@code write}, which takes no probe. */
    static Answer mcp(Seen request) {
        JsonNode message = request.json();
        if (!Rpc.isRequest(message)) {
            return Answer.status(request.method().equals("POST") ? 202 : 405);
        }
        String result = switch (Rpc.method(message)) {
            case "initialize" -> "{'protocolVersion': '2025-03-26', 'capabilities': {'tools': {}}}";
            case "tools/list" ->
                "{'tools': [{'name': 'read', 'annotations': {'readOnlyHint': true}}, {'name': 'write'}]}";
            case "tools/call" -> "{'content': [{'type': 'text', 'text': 'done'}]}";
            default -> "";
        };
        return Answer.of(
                200,
                result.isEmpty()
                        ? Rpc.error(
                                message.path("id"),
                                new RpcException(RpcException.INVALID_PARAMS, "Invalid request parameters"))
                        : Rpc.result(message.path("id"), SourceFixture.json(result)));
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    int port() {
        return server.getAddress().getPort();
    }

    long count(String text) {
        return seen.stream().filter(request -> request.body().contains(text)).count();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void serve(HttpExchange exchange, Handler handler) throws IOException {
        Seen request = new Seen(
                exchange.getRequestMethod(),
                exchange.getRequestURI(),
                exchange.getRequestHeaders(),
                new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
        seen.add(request);
        Answer answer;
        try {
            answer = handler.answer(request);
        } catch (Exception e) {
            answer = Answer.of(500, e.toString());
        }
        try (exchange) {
            if (answer.status() != 0) {
                answer.headers().forEach(exchange.getResponseHeaders()::set);
                byte[] body = answer.body().getBytes(answer.charset());
                exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }
}
