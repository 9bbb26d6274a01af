package dev.codemode.catalog;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/**
 * A source's prompts and resources, in the shapes that MCP gives them. They are fetched through read-only tools of the
 * source, so that the policy and the journal apply.
 */
public interface Offerings {
    /** What can be asked about prompts and resources, each through a tool. */
    enum Request {
        LIST_RESOURCES,
        LIST_RESOURCE_TEMPLATES,
        READ_RESOURCE,
        LIST_PROMPTS,
        GET_PROMPT;

        /** The tool has a number after this name if one of the source's own has it. */
        public String usualTool() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * All that is on offer.
     *
     * @param tools the name of the tool for each request that has one
     */
    record Lists(
            List<JsonNode> prompts, List<JsonNode> resources, List<JsonNode> templates, Map<Request, String> tools) {
        public static final Lists NONE = new Lists(List.of(), List.of(), List.of(), Map.of());
    }

    /** Whether {@link #lists} can be had without starting anything. */
    boolean isConnected();

    /**
     * Connects if need be, without blocking. It is the same future for as long as the lists are taken to stand.
     *
     * @param afresh whether to ask again, unless the source would have announced a change
     */
    CompletableFuture<Lists> lists(boolean afresh);

    /** The result of {@code completion/complete}, which is empty if the source has none. Throws {@link SourceException}. */
    JsonNode complete(JsonNode params) throws InterruptedException;

    /** Subscribes to a resource, and returns when the source knows. Throws {@link SourceException}. */
    void subscribe(String uri) throws InterruptedException;

    /**
     * How often the source has said that a resource changed. Asking subscribes to it, and the subscription lapses when
     * nobody has asked for a while. Does not block.
     */
    long updatesOf(String uri);
}
