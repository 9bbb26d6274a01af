/** MCP's messages and their framing, for both ends. Messages are raw trees, so that one odd part spoils no other. */
@NullMarked
package dev.codemode.protocol;

import org.jspecify.annotations.NullMarked;
