/** An MCP server, made with the MCP Java SDK, that is given a code mode. */
@NullMarked
package dev.codemode.example.sdk;

import org.jspecify.annotations.NullMarked;
