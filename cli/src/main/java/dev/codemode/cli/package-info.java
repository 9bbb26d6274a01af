/** The command line's entry point. The commands are in the packages under {@code internal}. */
@NullMarked
package dev.codemode.cli;

import org.jspecify.annotations.NullMarked;
