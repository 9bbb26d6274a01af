/** Reversing the writes of a run, by recipes that run in the sandbox. */
@NullMarked
package dev.codemode.runtime.internal.undo;

import org.jspecify.annotations.NullMarked;
