package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.runtime.Approver;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.spec.McpSchema;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Asks for approval through the client's own dialog. If it has none, or that goes unanswered, the run pauses. */
record Elicitation(McpAsyncServerExchange exchange) implements Approver {
    static final Duration PATIENCE = Duration.ofMinutes(10);

    private static final System.Logger LOG = System.getLogger(Elicitation.class.getName());

    /** The dialog's own accept and decline buttons are the whole form. */
    private static final Map<String, Object> NO_FIELDS = Map.of("type", "object", "properties", Map.of());

    @Override
    public Decision ask(String tool, String argumentsJson) throws InterruptedException {
        McpSchema.ClientCapabilities client = exchange.getClientCapabilities();
        if (client == null || client.elicitation() == null) {
            return Decision.UNDECIDED;
        }
        String question = "Allow a script to call %s with these arguments?\n%s".formatted(tool, argumentsJson);
        CompletableFuture<McpSchema.@Nullable ElicitResult> answer = exchange.createElicitation(
                        McpSchema.ElicitFormRequest.builder(question, NO_FIELDS).build())
                .toFuture();
        try {
            McpSchema.ElicitResult result = answer.get();
            return switch (result == null ? null : result.action()) {
                case ACCEPT -> Decision.APPROVED;
                case DECLINE -> Decision.REJECTED;
                case CANCEL -> Decision.UNDECIDED;
                case null -> Decision.UNDECIDED;
            };
        } catch (ExecutionException e) {
            LOG.log(INFO, "the client did not ask for approval: {0}", e.getMessage());
            return Decision.UNDECIDED;
        } finally {
            answer.cancel(false);
        }
    }
}
