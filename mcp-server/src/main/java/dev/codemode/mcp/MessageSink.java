package dev.codemode.mcp;

import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** Sends messages to one client. A message for a client that has gone is dropped without an error. */
interface MessageSink {
    void send(JsonNode message);

    /** For senders that may be interrupted. An interrupt during a write closes a channel, and so the connection. */
    default MessageSink uninterruptible() {
        return message -> CompletableFuture.runAsync(() -> send(message), Thread::startVirtualThread)
                .join();
    }
}
