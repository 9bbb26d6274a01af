package dev.codemode.sdk;

import dev.codemode.catalog.ToolCall;
import io.modelcontextprotocol.modern.McpException;
import io.modelcontextprotocol.modern.client.McpSyncClient;
import java.util.Objects;

/** The SDK's client for revision 2026-07-28. */
record ModernClient(McpSyncClient client) implements Backend {
    @Override
    public Offer list() {
        try {
            return new Offer(
                    Objects.requireNonNullElse(client.discover().instructions(), ""),
                    client.listTools().skipCache().list().tools());
        } catch (RuntimeException e) {
            throw ClientFailures.unavailable(e);
        }
    }

    @Override
    public Object call(ToolCall call) {
        McpSyncClient.ToolSpec request =
                client.tool(call.tool().name()).arguments(SdkJson.value(call.arguments(), SdkJson.MAP));
        try {
            call.onSent().run();
            return request.call();
        } catch (McpException e) {
            throw ClientFailures.ofError(
                    call, e.error().code(), e.error().message(), e.error().data());
        } catch (RuntimeException e) {
            throw ClientFailures.ofSilence(e);
        }
    }
}
