/** MCP servers as sources of tools, over any transport and in any revision. */
@NullMarked
package dev.codemode.connectors.mcp;

import org.jspecify.annotations.NullMarked;
