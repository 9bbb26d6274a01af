package dev.codemode.connectors.mcp;

import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.process.ServerCommand;
import java.util.List;
import java.util.function.Supplier;

/**
 * Where an MCP server is, and how to connect to it.
 *
 * @param place its program or its address, for messages
 * @param fingerprint what decides which tools it has
 * @param doors the transports to try, in order
 * @param revision the one to speak, or empty to find out
 */
public record McpServer(
        String name,
        String place,
        Supplier<String> fingerprint,
        List<Transport.Opener> doors,
        String revision,
        Bounds bounds) {

    public static McpServer process(String name, ServerCommand command, String revision, Bounds bounds) {
        return new McpServer(
                name,
                command.program(),
                command::fingerprint,
                List.of(router -> StdioTransport.open(name, command, router)),
                revision,
                bounds);
    }

    /** Entries often name the wrong one of the two HTTP transports, so that only decides which is tried first. */
    public static McpServer remote(String name, Endpoint endpoint, boolean sseFirst, String revision, Bounds bounds) {
        List<Transport.Opener> doors = List.of(
                router -> new StreamableTransport(endpoint, bounds, router),
                router -> SseTransport.open(endpoint, bounds, router));
        return new McpServer(
                name,
                Urls.shown(endpoint.url()),
                endpoint.url()::toString,
                sseFirst ? doors.reversed() : doors,
                revision,
                bounds);
    }

    boolean isProcess() {
        return doors.size() == 1;
    }
}
