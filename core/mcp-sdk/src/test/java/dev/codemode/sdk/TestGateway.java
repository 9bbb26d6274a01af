package dev.codemode.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.testing.TestHome;
import io.modelcontextprotocol.modern.client.transport.HttpClientMcpTransport;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One gateway for all tests, which ends with the JVM. Scripts reach the same {@link Shop} in each way that there is, and
 * the official server {@code everything}.
 */
final class TestGateway implements BeforeEachCallback {
    static final Shop SHOP = new Shop();
    static final SdkServers SERVERS = new SdkServers();
    static final Codemode CODEMODE = open();

    static String result(String code) {
        Reply reply = CODEMODE.run(code);
        assertThat(reply.ok()).as(reply.toString()).isTrue();
        return Json.write(reply.result());
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        SHOP.writes.clear();
    }

    private static Codemode open() {
        List<McpStatelessServerFeatures.SyncToolSpecification> stateless = SHOP.tools().stream()
                .map(tool -> new McpStatelessServerFeatures.SyncToolSpecification(
                        tool.tool(), (_, request) -> tool.callHandler().apply(null, request)))
                .toList();
        SERVERS.streamable("/shop", SHOP.tools());
        SERVERS.sse("/old", SHOP.tools());
        SERVERS.stateless("/stateless", stateless);
        SERVERS.modern("/modern");
        String config = """
                {"mcpServers": {
                  "streamable": {"url": "%1$s/shop"}, "sse": {"url": "%1$s/old/sse"},
                  "stateless": {"url": "%1$s/stateless"}, "modern": {"url": "%1$s/modern"},
                  "everything": {"command": "node", "args": ["%2$s/node_modules/@modelcontextprotocol/server-everything/dist/index.js"]}},
                 "codemode": {"policy": [{"match": "own.order", "args": {"id": "gold"}, "action": "ask"}]}}
                """.formatted(SERVERS.origin(), System.getProperty("codemode.root"));
        return Codemode.builder()
                .home(new TestHome("{}").folder())
                .configJson(config)
                .source(SdkSource.ofTools("own", SHOP.tools()))
                .source(SdkSource.ofStatelessTools("own_stateless", stateless))
                .source(SdkSource.ofClient("client", SERVERS.clientOf("/shop").build()))
                .source(SdkSource.ofClient(
                        "hasty",
                        SERVERS.clientOf("/shop")
                                .requestTimeout(Duration.ofSeconds(2))
                                .build()))
                .source(SdkSource.ofClient(
                        "nowhere",
                        SERVERS.clientOf("/none")
                                .initializationTimeout(Duration.ofSeconds(1))
                                .build()))
                .source(SdkSource.ofClient(
                                "modern_client",
                                io.modelcontextprotocol.modern.client.McpClient.sync(
                                                HttpClientMcpTransport.builder(SERVERS.origin() + "/modern")
                                                        .build())
                                        .build())
                        .withReadOnly("ec*"))
                .build();
    }
}
