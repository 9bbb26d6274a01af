package dev.codemode.mcp;

import dev.codemode.mcp.http.Exchange;
import dev.codemode.mcp.http.HttpProblem;
import dev.codemode.protocol.McpHeaders;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** The sessions of classic clients. */
final class HttpSessions {
    private final Methods methods;
    private final ModernRequests modern;
    private final Map<String, Connection> open = new ConcurrentHashMap<>();

    HttpSessions(Methods methods, ModernRequests modern) {
        this.methods = methods;
        this.modern = modern;
    }

    Connection open(Exchange exchange, JsonNode hello) {
        String id = UUID.randomUUID().toString();
        Connection connection = new Connection(methods, modern, id, hello.at("/params/capabilities"));
        open.put(id, connection);
        exchange.setHeader(McpHeaders.SESSION, id);
        return connection;
    }

    Connection find(Exchange exchange) {
        return Optional.ofNullable(open.get(idOf(exchange)))
                .orElseThrow(() -> new HttpProblem(404, "There is no such session; initialize again"));
    }

    boolean isOpen(Exchange exchange) {
        return open.containsKey(idOf(exchange));
    }

    void close(Exchange exchange) {
        find(exchange).cancelAll();
        open.remove(idOf(exchange));
    }

    private static String idOf(Exchange exchange) {
        return exchange.header(McpHeaders.SESSION)
                .orElseThrow(() ->
                        new HttpProblem(400, "The header " + McpHeaders.SESSION + " is missing; initialize first"));
    }
}
