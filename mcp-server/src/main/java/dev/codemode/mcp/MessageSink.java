package dev.codemode.mcp;

import tools.jackson.databind.JsonNode;

/** Sends messages to one client. A message for a client that has gone is dropped without an error. */
interface MessageSink {
    void send(JsonNode message);
}
