/** Reads and writes CSV for scripts. What is wrong with a text or an option is an {@link IllegalArgumentException}. */
@NullMarked
package dev.codemode.sandbox.internal.csv;

import org.jspecify.annotations.NullMarked;
