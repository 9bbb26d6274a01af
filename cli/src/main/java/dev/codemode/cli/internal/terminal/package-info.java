/** Reading from the terminal, and printing to it. */
@NullMarked
package dev.codemode.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
