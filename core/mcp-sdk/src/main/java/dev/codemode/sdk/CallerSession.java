package dev.codemode.sdk;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpLoggableSession;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Shows a script's caller to a tool's handler as an SDK session. Questions go through the gateway, so that the wait for
 * a person does not count against the script's timeout.
 */
record CallerSession(Client caller) implements McpLoggableSession {
    McpSyncServerExchange asExchange() {
        Optional<McpSyncServerExchange> original = caller.detail(McpSyncServerExchange.class);
        return new McpSyncServerExchange(new McpAsyncServerExchange(
                original.map(McpSyncServerExchange::sessionId).orElse(caller.id()),
                this,
                SdkJson.value(caller.capabilities(), McpSchema.ClientCapabilities.class),
                original.map(McpSyncServerExchange::getClientInfo)
                        .orElseGet(() -> McpSchema.Implementation.builder("codemode", "1")
                                .build()),
                caller.detail(McpTransportContext.class).orElse(McpTransportContext.EMPTY),
                McpJsonDefaults.getSchemaValidator()));
    }

    @Override
    public <T> Mono<T> sendRequest(String method, @Nullable Object params, TypeRef<T> type) {
        return Mono.fromCallable(() -> {
            Optional<Client.Ability> ability = Client.Ability.askedBy(method);
            return SdkJson.value(
                    ability.isPresent()
                            ? caller.ask(ability.get(), params == null ? Json.object() : SdkJson.tree(params))
                            : Json.object(),
                    type);
        });
    }

    @Override
    public Mono<Void> sendNotification(String method, @Nullable Object params) {
        return Mono.fromRunnable(() -> {
            switch (params) {
                case McpSchema.ProgressNotification progress -> caller.progress(SdkJson.tree(progress));
                case McpSchema.LoggingMessageNotification message ->
                    System.getLogger(Handlers.class.getName()).log(INFO, "{0}", message.data());
                case null, default -> {}
            }
        });
    }

    @Override
    public boolean isNotificationForLevelAllowed(McpSchema.LoggingLevel level) {
        return true;
    }

    @Override
    public void setMinLoggingLevel(McpSchema.LoggingLevel level) {}

    @Override
    public Mono<Void> closeGracefully() {
        return Mono.empty();
    }

    @Override
    public void close() {}
}
