/** For programs that serve a gateway to MCP clients. */
@NullMarked
package dev.codemode.runtime.mcp;

import org.jspecify.annotations.NullMarked;
