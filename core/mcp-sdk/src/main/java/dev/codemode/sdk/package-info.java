/** For programs that use the MCP Java SDK. Start at {@link dev.codemode.sdk.SdkSource} and {@link dev.codemode.sdk.CodeModeTools}. */
@NullMarked
package dev.codemode.sdk;

import org.jspecify.annotations.NullMarked;
