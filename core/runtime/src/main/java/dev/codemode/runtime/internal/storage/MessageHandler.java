package dev.codemode.runtime.internal.storage;

import tools.jackson.databind.JsonNode;

/** Answers a message from another node. It is interrupted if that stops waiting, and a {@link SourceException} reaches it. */
public interface MessageHandler {
    JsonNode answer(JsonNode message) throws InterruptedException;
}
