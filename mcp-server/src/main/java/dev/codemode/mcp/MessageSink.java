package dev.codemode.mcp;

import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** Sends messages to one client. A message for a client that has gone is dropped without an error. */
interface MessageSink {
    void send(JsonNode message);

    /** Told the id of each run that the request starts, before that run has called anything. */
    default void onRun(String run) {}

    /** For senders that may be interrupted. An interrupt during a write closes a channel, and so the connection. */
    default MessageSink uninterruptible() {
        MessageSink plain = this;
        return new MessageSink() {
            @Override
            public void send(JsonNode message) {
                CompletableFuture.runAsync(() -> plain.send(message), Thread::startVirtualThread)
                        .join();
            }

            @Override
            public void onRun(String run) {
                plain.onRun(run);
            }
        };
    }
}
