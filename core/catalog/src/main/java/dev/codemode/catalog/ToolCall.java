package dev.codemode.catalog;

import java.time.Duration;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/**
 * A call on its way to a source.
 *
 * @param client whom the tool may ask and tell things while it works
 * @param onSent to be run as soon as a later call cannot overtake this one; running it again does nothing
 * @param timeLeft how much longer its caller will wait. It stands still while a person is asked
 */
public record ToolCall(Tool tool, JsonNode arguments, Client client, Runnable onSent, Supplier<Duration> timeLeft) {
    private static final Duration USUAL_PATIENCE = Duration.ofSeconds(30);

    /** For a caller that has no deadline to tell of. */
    public ToolCall(Tool tool, JsonNode arguments, Client client, Runnable onSent) {
        this(tool, arguments, client, onSent, () -> USUAL_PATIENCE);
    }

    public ToolCall(Tool tool, JsonNode arguments) {
        this(tool, arguments, Client.NONE, () -> {});
    }
}
