package dev.codemode.example.sdk;

import dev.codemode.runtime.Codemode;
import dev.codemode.sdk.CodeModeTools;
import dev.codemode.sdk.SdkSource;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import java.util.List;

/** Serves a library on stdio. An agent sees {@code execute_code}, and calls the library's tools from its scripts. */
public final class LibraryServer {
    private LibraryServer() {}

    public static void main(String[] arguments) throws InterruptedException {
        List<SyncToolSpecification> tools = new LibraryTools().all();
        StdioServerTransportProvider stdio = new StdioServerTransportProvider(McpJsonDefaults.getMapper());

        Codemode codemode = Codemode.builder()
                .configJson("{}")
                .source(SdkSource.ofTools("library", tools))
                .build();
        CodeModeTools codeMode = CodeModeTools.of(codemode);
        McpSyncServer server = McpServer.sync(stdio)
                .serverInfo("library", "1")
                .tools(codeMode.specifications())
                .build();

        // This offers the scripts that have become snippets as tools too.
        var _ = codeMode.keepUpToDate(server);
        Runtime.getRuntime().addShutdownHook(new Thread(codemode::close));
    }
}
