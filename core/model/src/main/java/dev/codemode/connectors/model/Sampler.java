package dev.codemode.connectors.model;

import tools.jackson.databind.JsonNode;

/** A language model, asked and answering in the shapes of MCP's {@code sampling/createMessage}. */
public interface Sampler {
    /** Throws {@link dev.codemode.catalog.SourceException} if there is no answer. */
    JsonNode sample(JsonNode request) throws InterruptedException;
}
