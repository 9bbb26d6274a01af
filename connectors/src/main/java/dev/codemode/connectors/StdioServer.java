package dev.codemode.connectors;

import java.time.Duration;

/** The entry of an MCP server that is reached through its process's stdin and stdout. */
record StdioServer(
        String name,
        ServerCommand command,
        Marks marks,
        Duration connectTimeout,
        Duration callTimeout,
        int maxResultBytes) {}
