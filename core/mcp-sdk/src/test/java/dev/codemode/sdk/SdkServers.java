package dev.codemode.sdk;

import dev.codemode.catalog.Json;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.Implementation;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.server.McpRequestContext;
import io.modelcontextprotocol.modern.server.McpSyncResponse;
import io.modelcontextprotocol.modern.server.feature.McpSyncTool;
import io.modelcontextprotocol.modern.server.feature.McpSyncToolRepository;
import io.modelcontextprotocol.modern.server.feature.ToolsFeature;
import io.modelcontextprotocol.modern.server.feature.ToolsPage;
import io.modelcontextprotocol.modern.server.transport.HttpServletMcpTransport;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.HttpServletSseServerTransportProvider;
import io.modelcontextprotocol.server.transport.HttpServletStatelessServerTransport;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import jakarta.servlet.http.HttpServlet;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;

/** Servers of the SDK, each at a path of one host on loopback. */
final class SdkServers implements AutoCloseable {
    private final Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final ServletContextHandler servlets = new ServletContextHandler();

    SdkServers() {
        jetty.setHandler(servlets);
        try {
            jetty.start();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    String origin() {
        return "http://127.0.0.1:" + jetty.getURI().getPort();
    }

    /** Its requests have the transport context {@code tenant}. */
    McpSyncServer streamable(String path, List<SyncToolSpecification> tools) {
        var transport = HttpServletStreamableServerTransportProvider.builder()
                .mcpEndpoint(path)
                .contextExtractor(_ -> McpTransportContext.create(Map.of("tenant", "north")))
                .build();
        McpSyncServer server = McpServer.sync(transport)
                .instructions("Orders are final.")
                .tools(tools)
                .build();
        serve(path, transport);
        return server;
    }

    void sse(String path, List<SyncToolSpecification> tools) {
        var transport = HttpServletSseServerTransportProvider.builder()
                .sseEndpoint(path + "/sse")
                .messageEndpoint(path + "/message")
                .build();
        McpServer.sync(transport).tools(tools).build();
        serve(path + "/*", transport);
    }

    void stateless(String path, List<McpStatelessServerFeatures.SyncToolSpecification> tools) {
        var transport = HttpServletStatelessServerTransport.builder()
                .messageEndpoint(path)
                .build();
        McpServer.sync(transport).tools(tools).build();
        serve(path, transport);
    }

    /** Of revision 2026-07-28, with the tool {@code echo}. */
    void modern(String path) {
        McpSyncTool echo = McpSyncTool.of(
                SdkJson.value(Json.parse("{\"name\": \"echo\", \"inputSchema\": {\"type\": \"object\"}}"), Tool.class),
                (_, request) -> McpSyncResponse.result(CallToolResult.builder()
                        .structuredContent(request.arguments())
                        .build()));
        McpSyncToolRepository tools = new McpSyncToolRepository() {
            @Override
            public ToolsPage list(McpRequestContext context, String cursor) {
                return ToolsPage.of(List.of(echo.definition()));
            }

            @Override
            public McpSyncTool find(McpRequestContext context, String name) {
                return echo;
            }
        };
        var server = io.modelcontextprotocol.modern.server.McpServer.builder()
                .serverInfo(Implementation.builder("modern", "1").build())
                .feature(ToolsFeature.ofSync(tools))
                .build();
        serve(path, HttpServletMcpTransport.builder(server).endpoint(path).build());
    }

    McpClient.SyncSpec clientOf(String path) {
        return McpClient.sync(HttpClientStreamableHttpTransport.builder(origin())
                        .endpoint(path)
                        .build())
                .requestTimeout(Duration.ofMinutes(1));
    }

    @Override
    public void close() throws Exception {
        jetty.stop();
    }

    private void serve(String path, HttpServlet servlet) {
        ServletHolder holder = new ServletHolder(servlet);
        holder.setAsyncSupported(true);
        servlets.addServlet(holder, path);
    }
}
