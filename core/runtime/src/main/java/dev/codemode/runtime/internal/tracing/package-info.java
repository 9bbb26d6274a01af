/** OpenTelemetry spans for runs and calls. */
@NullMarked
package dev.codemode.runtime.internal.tracing;

import org.jspecify.annotations.NullMarked;
