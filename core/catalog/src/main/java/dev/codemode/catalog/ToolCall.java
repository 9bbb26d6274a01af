package dev.codemode.catalog;

import tools.jackson.databind.JsonNode;

/**
 * A call on its way to a source.
 *
 * @param client whom the tool may ask and tell things while it works
 * @param onSent to be run as soon as a later call cannot overtake this one; running it again does nothing
 */
public record ToolCall(Tool tool, JsonNode arguments, Client client, Runnable onSent) {
    public ToolCall(Tool tool, JsonNode arguments) {
        this(tool, arguments, Client.NONE, () -> {});
    }
}
