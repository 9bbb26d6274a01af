/** The command line and the distribution. */
@NullMarked
package dev.codemode.cli;

import org.jspecify.annotations.NullMarked;
