/** The MCP face. */
@NullMarked
package dev.codemode.mcp;

import org.jspecify.annotations.NullMarked;
