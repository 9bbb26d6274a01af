package dev.codemode.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An MCP server on loopback that needs an OAuth login, and notes the writes that it gets. */
final class Shop implements AutoCloseable {
    /** An order for this is taken, and then the connection is dropped. */
    static final String UNANSWERED_ITEM = "ladder";

    private static final JsonNode TOOLS = Json.parse("""
            {"tools": [
              {"name": "stock", "inputSchema": {"type": "object"}, "annotations": {"readOnlyHint": true}},
              {"name": "order", "inputSchema": {"type": "object"}},
              {"name": "refund", "inputSchema": {"type": "object"}}]}
            """);

    private final HttpServer http = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
    private final ShopLogin login = new ShopLogin();
    private final List<JsonNode> writes = new CopyOnWriteArrayList<>();
    private final int stock;

    /** @param stock what every read gives, so that a recorded read can be told from a fresh one */
    Shop(int stock) throws IOException {
        this.stock = stock;
        http.createContext("/", login::serve);
        http.createContext("/mcp", this::serve);
        http.start();
    }

    String origin() {
        return "http://127.0.0.1:" + http.getAddress().getPort();
    }

    ShopLogin login() {
        return login;
    }

    /** The arguments of the writes that are about one of these items. */
    List<JsonNode> writes(String... items) {
        return writes.stream()
                .filter(write -> List.of(items).contains(write.path("item").asString("")))
                .toList();
    }

    static void send(HttpExchange exchange, int status, JsonNode body) throws IOException {
        byte[] bytes = body.toString().getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            if (!login.admits(exchange)) {
                exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
                exchange.sendResponseHeaders(401, -1);
            } else if (!request.has("id")) {
                exchange.sendResponseHeaders(exchange.getRequestMethod().equals("POST") ? 202 : 405, -1);
            } else {
                ObjectNode answer = answer(request);
                if (!request.at("/params/arguments/item").asString("").equals(UNANSWERED_ITEM)) {
                    send(exchange, 200, answer.put("jsonrpc", "2.0").set("id", request.path("id")));
                }
            }
        }
    }

    private ObjectNode answer(JsonNode request) {
        return switch (request.path("method").asString("")) {
            case "initialize" -> Json.object().set("result", Json.parse("""
                    {"protocolVersion": "2025-06-18", "capabilities": {"tools": {}},
                     "serverInfo": {"name": "shop", "version": "1"}}
                    """));
            case "tools/list" -> Json.object().set("result", TOOLS);
            case "tools/call" -> Json.object().set("result", call(request.path("params")));
            default ->
                Json.object().set("error", Json.object().put("code", -32601).put("message", "No such method"));
        };
    }

    private JsonNode call(JsonNode call) {
        ObjectNode value = Json.object();
        if (call.path("name").stringValue().equals("stock")) {
            value.put("count", stock);
        } else {
            writes.add(call.path("arguments"));
            value.put("receipt", "for " + call.at("/arguments/item").asString(""));
        }
        ObjectNode result = Json.object();
        result.putArray("content").addObject().put("type", "text").put("text", value.toString());
        return result;
    }

    @Override
    public void close() {
        http.stop(0);
    }
}
