package dev.codemode.mcp;

import tools.jackson.databind.JsonNode;

/** Takes messages to a client. One that has gone is not an error. */
interface MessageSink {
    void send(JsonNode message);
}
