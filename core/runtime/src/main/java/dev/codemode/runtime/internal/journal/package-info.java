/** Runs, calls, approvals and {@code $results}. No other package touches their tables. */
@NullMarked
package dev.codemode.runtime.internal.journal;

import org.jspecify.annotations.NullMarked;
