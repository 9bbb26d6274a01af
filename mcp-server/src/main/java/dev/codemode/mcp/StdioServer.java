package dev.codemode.mcp;

import dev.codemode.runtime.Codemode;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapper;
import io.modelcontextprotocol.spec.McpServerSession;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.UUID;
import reactor.core.publisher.Mono;

/** Serves a gateway to one MCP client, over a pair of streams. */
public final class StdioServer {
    private final Codemode codemode;
    private final StdioTransport transport;

    public StdioServer(Codemode codemode, InputStream input, OutputStream output) {
        this.codemode = codemode;
        this.transport = new StdioTransport(new JacksonMcpJsonMapper(Messages.MAPPER), input, output);
    }

    /** Returns when the input has ended. */
    public void serve() throws IOException, InterruptedException {
        String id = "stdio-" + UUID.randomUUID();
        try (Listings listings = new Listings(codemode.agentTools(), transport::announce)) {
            Methods methods = new Methods(codemode.agentTools(), listings, id);
            transport.readUntilEnd(new McpServerSession(
                    id,
                    Elicitation.PATIENCE,
                    transport,
                    hello -> Mono.just(Methods.initialize(hello)),
                    methods.handlers(),
                    Map.of("notifications/initialized", (_, _) -> Mono.empty())));
        }
    }
}
