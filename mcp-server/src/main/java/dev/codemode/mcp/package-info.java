/** The gateway as an MCP server, on stdio and HTTP. */
@NullMarked
package dev.codemode.mcp;

import org.jspecify.annotations.NullMarked;
