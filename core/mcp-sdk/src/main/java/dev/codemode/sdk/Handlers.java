package dev.codemode.sdk;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** Tool specifications, whose handlers are called in this process. */
final class Handlers implements Backend {
    private static final System.Logger LOG = System.getLogger(Handlers.class.getName());

    record Handler(
            McpSchema.Tool tool,
            BiFunction<McpSyncServerExchange, McpSchema.CallToolRequest, McpSchema.CallToolResult> work) {}

    private final Map<String, Handler> handlers = new LinkedHashMap<>();

    Handlers(List<Handler> all) {
        for (Handler handler : all) {
            if (handlers.put(handler.tool().name(), handler) != null) {
                throw new IllegalArgumentException(
                        "two tools are named " + handler.tool().name());
            }
        }
    }

    @Override
    public Offer list() {
        return new Offer("", handlers.values().stream().map(Handler::tool).toList());
    }

    /** An exception is taken to mean that the call had no effect, as it is for the program's other tools. */
    @Override
    public Object call(ToolCall call) {
        McpSchema.CallToolRequest request = McpSchema.CallToolRequest.builder(
                        call.tool().name())
                .arguments(SdkJson.value(call.arguments(), SdkJson.MAP))
                .meta(call.client().wantsProgress() ? Map.of("progressToken", "script") : Map.of())
                .build();
        McpSyncServerExchange exchange = new CallerSession(call.client()).asExchange();
        call.onSent().run();
        try {
            return Objects.requireNonNull(handlers.get(call.tool().name()))
                    .work()
                    .apply(exchange, request);
        } catch (RuntimeException e) {
            LOG.log(WARNING, call.tool().name() + " threw", e);
            throw new SourceException(
                    SourceException.Kind.REFUSED, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }
}
