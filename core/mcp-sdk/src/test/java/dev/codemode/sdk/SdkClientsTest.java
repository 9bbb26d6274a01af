package dev.codemode.sdk;

import static dev.codemode.sdk.Shop.replyIn;
import static dev.codemode.sdk.Shop.script;
import static dev.codemode.sdk.TestGateway.CODEMODE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Detached;
import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.mcp.McpEndpoint;
import dev.codemode.mcp.StdioServer;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.modern.client.transport.HttpClientMcpTransport;
import io.modelcontextprotocol.modern.client.transport.StdioMcpClientTransport;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway's own stdio and HTTP servers, as the SDK's clients see them. */
@Tag("slow")
@ExtendWith(TestGateway.class)
class SdkClientsTest {
    private static final String DOCUMENT = "demo://resource/static/document/features.md";

    @AutoClose
    private static final HttpHost HOST = new HttpHost(
            CODEMODE,
            new Metrics(),
            "127.0.0.1",
            0,
            InstantSource.system(),
            authenticator -> List.of(new McpEndpoint(CODEMODE, authenticator)));

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theClassicClientGetsToolsQuestionsPromptsAndResources(boolean overHttp) throws IOException {
        McpClientTransport transport = overHttp
                ? HttpClientStreamableHttpTransport.builder(HOST.url().toString())
                        .build()
                : throughRelay();
        try (McpSyncClient agent = McpClient.sync(transport)
                .requestTimeout(Duration.ofMinutes(1))
                .elicitation(_ -> McpSchema.ElicitResult.builder(McpSchema.ElicitResult.Action.ACCEPT)
                        .content(Map.of("name", "Ada"))
                        .build())
                .build()) {
            assertThat(agent.listTools().tools())
                    .extracting(McpSchema.Tool::name)
                    .contains("execute_code");
            assertThat(replyIn(agent.callTool(script("own.greet()")))
                            .at("/result/name")
                            .stringValue())
                    .isEqualTo("Ada");

            McpSchema.ResourceLink link =
                    (McpSchema.ResourceLink) agent.callTool(script("everything.get_resource_links({count: 1})"))
                            .content()
                            .getLast();
            assertThat(agent.readResource(McpSchema.ReadResourceRequest.builder(link.uri())
                                    .build())
                            .contents())
                    .singleElement()
                    .extracting(McpSchema.ResourceContents::uri)
                    .isEqualTo(link.uri());

            assertThat(agent.listResources().resources())
                    .extracting(McpSchema.Resource::uri)
                    .contains(DOCUMENT);
            assertThat(agent.listPrompts().prompts())
                    .extracting(McpSchema.Prompt::name)
                    .contains("everything_args-prompt");
            assertThat(agent.getPrompt(McpSchema.GetPromptRequest.builder("everything_args-prompt")
                                    .arguments(Map.of("city", "Oslo"))
                                    .build())
                            .toString())
                    .contains("Oslo");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theModernClientDoesToo(boolean overHttp) throws IOException {
        Pipe requests = Pipe.open();
        Pipe responses = Pipe.open();
        serve(Channels.newInputStream(requests.source()), Channels.newOutputStream(responses.sink()));
        try (StdioMcpClientTransport stdio = StdioMcpClientTransport.builder(
                        Channels.newInputStream(responses.source()), Channels.newOutputStream(requests.sink()))
                .start()) {
            var agent = io.modelcontextprotocol.modern.client.McpClient.sync(
                            overHttp
                                    ? HttpClientMcpTransport.builder(HOST.url().resolve("/mcp"))
                                            .build()
                                    : stdio)
                    .build();

            assertThat(SdkJson.tree(agent.listTools().list()).findValuesAsString("name"))
                    .contains("execute_code");
            assertThat(replyIn(agent.tool("execute_code")
                                    .arguments(Map.of("code", "own.add({a: 0.5, b: 1})"))
                                    .call())
                            .at("/result/sum")
                            .doubleValue())
                    .isEqualTo(1.5);
            assertThat(agent.resources().list().toString()).contains(DOCUMENT);
            assertThat(agent.resource(DOCUMENT).read().toString()).contains("Features");
            assertThat(agent.prompt("everything_args-prompt")
                            .arguments(Map.of("city", "Oslo"))
                            .get()
                            .toString())
                    .contains("Oslo");
        }
    }

    /** This client must start a process, so it gets one that only passes its lines to this JVM and back. */
    private static McpClientTransport throughRelay() throws IOException {
        ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var _ = Detached.start(() -> {
            try (listener;
                    Socket relay = listener.accept()) {
                new StdioServer(CODEMODE, relay.getInputStream(), relay.getOutputStream()).serve();
                return true;
            }
        });
        String relay = "const s = net.connect(%d, '127.0.0.1'); process.stdin.pipe(s).pipe(process.stdout)"
                .formatted(listener.getLocalPort());
        return new StdioClientTransport(
                ServerParameters.builder("node").args("-e", relay).build(), McpJsonDefaults.getMapper());
    }

    private static void serve(InputStream input, OutputStream output) {
        var _ = Detached.start(() -> {
            try (input;
                    output) {
                new StdioServer(CODEMODE, input, output).serve();
                return true;
            }
        });
    }
}
