/** Runs, calls, approvals and {@code $results}. No package outside this one touches their tables. */
@NullMarked
package dev.codemode.runtime.internal.journal;

import org.jspecify.annotations.NullMarked;
