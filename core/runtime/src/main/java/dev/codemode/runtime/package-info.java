/** The one entry point for every front end. */
@NullMarked
package dev.codemode.runtime;

import org.jspecify.annotations.NullMarked;
