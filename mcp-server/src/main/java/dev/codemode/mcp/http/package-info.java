/** The HTTP host, and who may use it. */
@NullMarked
package dev.codemode.mcp.http;

import org.jspecify.annotations.NullMarked;
