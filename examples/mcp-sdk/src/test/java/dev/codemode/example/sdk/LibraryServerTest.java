package dev.codemode.example.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.spec.McpSchema;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LibraryServerTest {
    @Test
    void anAgentRenewsAllThatIsDueInOneScript(@TempDir Path home) {
        ServerParameters jar = ServerParameters.builder(System.getProperty("java.home") + "/bin/java")
                .args("-XX:TieredStopAtLevel=1", "-jar", "target/library-server.jar")
                .addEnvVar("CODEMODE_HOME", home.toString())
                .build();
        McpSyncClient agent = McpClient.sync(new StdioClientTransport(jar, McpJsonDefaults.getMapper()))
                .initializationTimeout(Duration.ofMinutes(1))
                .requestTimeout(Duration.ofMinutes(1))
                .build();
        try {
            assertThat(agent.listTools().tools())
                    .extracting(McpSchema.Tool::name)
                    .containsExactly("execute_code", "get_tool_definitions");

            McpSchema.CallToolResult result = agent.callTool(McpSchema.CallToolRequest.builder("execute_code")
                    .arguments(Map.of("code", """
                    const due = (await library.list_loans()).loans.filter(loan => loan.daysLeft < 3)
                    return Promise.all(due.map(async ({title}) => (await library.renew({title})).daysLeft))
                    """))
                    .build());

            assertThat(((McpSchema.TextContent) result.content().getFirst()).text())
                    .contains("\"result\":[15,14]", "\"writes\":{\"library.renew\":2}");
        } finally {
            agent.closeGracefully();
        }
    }
}
