/** Runs that outlast their request: starting, waiting for, cancelling and restarting them, and reports of their progress. */
@NullMarked
package dev.codemode.runtime.internal.background;

import org.jspecify.annotations.NullMarked;
