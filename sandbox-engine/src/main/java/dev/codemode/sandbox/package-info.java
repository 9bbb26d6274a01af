/** Parses a script and runs it within limits. */
@NullMarked
package dev.codemode.sandbox;

import org.jspecify.annotations.NullMarked;
