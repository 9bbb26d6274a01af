/** Promotion, and a person's work on the library of snippets. */
@NullMarked
package dev.codemode.runtime.internal.snippets;

import org.jspecify.annotations.NullMarked;
