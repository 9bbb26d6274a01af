/** What crosses the pipe between the gateway and a worker. Not part of the API. */
@NullMarked
package dev.codemode.sandbox.wire;

import org.jspecify.annotations.NullMarked;
