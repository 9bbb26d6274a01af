package dev.codemode.sdk;

import dev.codemode.catalog.ToolCall;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The SDK's client for the revisions that begin with a handshake. */
record ClassicClient(McpSyncClient client) implements Backend {
    private static final int MAX_PAGES = 1000;

    /** Paged here, since the SDK goes on for ever if a server names the last page as the next. */
    @Override
    public Offer list() {
        requireInitialized();
        Set<McpSchema.Tool> tools = new LinkedHashSet<>();
        Set<String> cursors = new HashSet<>();
        try {
            String cursor = McpSchema.FIRST_PAGE;
            do {
                McpSchema.ListToolsResult page = client.listTools(cursor);
                tools.addAll(page.tools());
                cursor = page.nextCursor();
            } while (cursor != null && cursors.add(cursor) && cursors.size() < MAX_PAGES);
        } catch (RuntimeException e) {
            // Some servers mean the end by an empty cursor, and refuse it.
            if (!(e instanceof McpError && cursors.contains(""))) {
                throw ClientFailures.unavailable(e);
            }
        }
        return new Offer(Objects.requireNonNullElse(client.getServerInstructions(), ""), List.copyOf(tools));
    }

    @Override
    public Object call(ToolCall call) {
        requireInitialized();
        McpSchema.CallToolRequest request = McpSchema.CallToolRequest.builder(
                        call.tool().name())
                .arguments(SdkJson.value(call.arguments(), SdkJson.MAP))
                .build();
        try {
            call.onSent().run();
            return client.callTool(request);
        } catch (McpError e) {
            throw ClientFailures.ofError(
                    call,
                    e.getJsonRpcError().code(),
                    e.getJsonRpcError().message(),
                    e.getJsonRpcError().data());
        } catch (RuntimeException e) {
            throw ClientFailures.ofSilence(e);
        }
    }

    private void requireInitialized() {
        try {
            if (!client.isInitialized()) {
                client.initialize();
            }
        } catch (RuntimeException e) {
            throw ClientFailures.unavailable(e);
        }
    }
}
