package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.http.Exchange;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Checks that a modern request's headers say what its body does, since a proxy may have acted on them. */
final class MirroredHeaders {
    private MirroredHeaders() {}

    static void check(Exchange exchange, Frame.Messages frame) {
        JsonNode request = frame.messages().getFirst();
        if (frame.isBatch()) {
            throw new RpcException(RpcException.INVALID_REQUEST, "Revision " + Revisions.MODERN + " has no batches");
        }
        if (!Rpc.isRequest(request)) {
            return;
        }
        ModernRequests.requireMeta(request);
        require(exchange, McpHeaders.REVISION, Json.text(ModernRequests.revisionIn(request)));
        ModernRequests.requireRevision(request);
        require(exchange, McpHeaders.METHOD, Rpc.method(request));
        McpHeaders.nameIn(Rpc.method(request), request.path("params"))
                .ifPresent(name -> require(exchange, McpHeaders.NAME, name));
    }

    private static void require(Exchange exchange, String header, String value) {
        if (!exchange.header(header).flatMap(McpHeaders::decode).equals(Optional.of(value))) {
            throw new RpcException(
                    RpcException.HEADER_MISMATCH, "The header " + header + " is missing, or differs from the body");
        }
    }
}
